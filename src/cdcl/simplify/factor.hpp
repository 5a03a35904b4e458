// Bounded variable addition (Manthey, Heule and Biere, HVC 2012).
//
// A clause without one of its literals is a *quotient* of that literal. If each of m literals forms
// a clause with each of n quotients, a new variable x replaces those m * n clauses by m + n: one of
// x and each literal, and one of not x and each quotient. Resolving on x gives the old clauses
// back, so the models stay the same once x is dropped. A pairwise at-most-one constraint shrinks to
// about three clauses a literal.
//
// Such a product is grown greedily from one literal. Of equally good next literals the one nearest
// to the first is taken, which keeps a product within one constraint (after Haberlandt, Green and
// Heule, SAT 2023). Here the nearest is the one that shares most quotients with it.
#pragma once

#include "cdcl/state/database.hpp"

namespace posse::cdcl {

/// Adds variables that each save more than `bound` clauses, so that an elimination that may add so
/// many does not take them away again. Each saving extends the budget.
void factor(Database& db, Budget budget, uint32_t bound);

}  // namespace posse::cdcl
