// Simulated annealing as in Selman and Kautz's footnote 4: pick a random variable, and flip it if
// that loses no satisfied clause, or else with probability e^(delta / T). The temperature falls
// from 10 to 0.05, here by a constant factor after each sweep of as many picks as variables, and
// then stays there until the try ends. After 1,000 sweeps without a flip, one is forced.
#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind anneal_kind();

}  // namespace posse
