#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind brute_kind();
EngineKind counting_kind();
EngineKind symmetry_kind();
EngineKind xor_kind();
/// `walker` is the kind that searches the folded formula.
EngineKind fold_kind(const EngineKind& walker);

}  // namespace posse
