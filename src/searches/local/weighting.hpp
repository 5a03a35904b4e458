// Dynamic clause weighting: flip the variable that lowers the weight of the falsified clauses
// most, and where none does, make those clauses heavier.
//
// PAWS (Thornton et al.) adds 1 to each, and after every few increases takes 1 off all that have
// grown. DDFW (Ishtaiwi et al.) moves weight to each from a satisfied neighbour; the amounts here
// are the linear ones of TaSSAT (Chowdhury, Codel and Heule).
#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind paws_kind();
EngineKind ddfw_kind();

}  // namespace posse
