// XOR reasoning: recover parities from the clauses, eliminate, share the units and equivalences,
// and search what remains by decoding and by CDCL.
#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind xor_kind();

}  // namespace posse
