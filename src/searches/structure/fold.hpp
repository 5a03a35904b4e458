// A local search among the assignments that are as symmetric as the formula.
//
// Hard combinatorial objects are often found among the symmetric ones, such as palindromes among
// van der Waerden partitions. The formula is folded: literals of one orbit become one literal. A
// model of the folded formula unfolds to a model of the whole, and the space to search has the
// square root of the size, or less.
//
// Folding removes models, so the walker has a closed context, and a folded formula without a model
// proves nothing. Imports only remove more.
#pragma once

#include "engine/kind.hpp"

namespace posse {

/// `walker` is the kind that searches the folded formula.
EngineKind fold_kind(const EngineKind& walker);

}  // namespace posse
