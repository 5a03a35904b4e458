// Novelty+ (McAllester, Selman and Kautz; Hoos): the best variable of a random falsified clause,
// ties going to the one flipped longest ago. If that is the clause's most recently flipped
// variable, the second best is taken with probability `noise`. Rarely the choice is random.
#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind novelty_kind();

}  // namespace posse
