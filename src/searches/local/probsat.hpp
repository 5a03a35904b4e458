// probSAT (Balint and Schöning): flip a variable of a random falsified clause, with a probability
// that falls with its break count b. The weight is (0.9 + b)^-2.06 for clauses of up to three
// literals, and c^-b for longer ones, with the published c for each length.
#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind probsat_kind();

}  // namespace posse
