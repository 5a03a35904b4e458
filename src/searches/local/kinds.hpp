#pragma once

#include "engine/kind.hpp"
#include "searches/local/walker.hpp"

namespace posse {

EngineKind anneal_kind();
EngineKind ddfw_kind();
EngineKind novelty_kind();
EngineKind paws_kind();
EngineKind probsat_kind();
EngineKind survey_kind();
EngineKind walksat_kind();

/// `gensat` and its named variants.
std::vector<EngineKind> gensat_kinds();
/// A walker with the options of one of those kinds.
std::unique_ptr<Walker> make_gensat_walker(const Formula& formula, const Options& options,
                                           uint64_t seed);

}  // namespace posse
