// Vivification (Luo et al., IJCAI 2017; Pollitt et al., POS 2025). The literals of a clause are
// made false one by one, and propagated over the other clauses. If that ends in a conflict or makes
// one of them true, the decisions that took part form a shorter clause, or the clause follows from
// the others. Clauses are sorted so that neighbours begin alike, and share their decisions.
#pragma once

#include "cdcl/simplify/division.hpp"
#include "cdcl/state/pacing.hpp"
#include "cdcl/state/tiers.hpp"

namespace posse::cdcl {

/// Divides the budget among the three tiers and the irredundant clauses, which `delay` can skip.
/// It ends at the root, and leaves garbage.
void vivify(Database& db, const Division& division, Tiers tiers, const Budget& budget,
            Delay& delay);

}  // namespace posse::cdcl
