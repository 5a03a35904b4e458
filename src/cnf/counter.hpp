// A cardinality constraint as clauses, on which unit propagation finds all that it implies.
//
// The literals are counted in unary by a tree of merges. Two short counts are merged directly, as
// in the totalizer of Bailleux and Boufkhad (CP 2003). That takes quadratically many clauses, so
// long ones go through Batcher's odd-even merge first (Abío, Nieuwenhuis, Oliveras and
// Rodríguez-Carbonell, CP 2013). Counts stop at the bound, and the true or the false literals are
// counted, whichever bound is the lower.
#pragma once

#include "cnf/clause_list.hpp"

namespace posse {

/// The product of two counts' lengths up to which they are merged directly.
constexpr size_t kLargestDirectMerge = 1024;

/// Adds clauses which say that at least `least` of `literals` are true. New variables are numbered
/// from `variables` on, and that count is raised.
void encode_at_least(Clause literals, uint32_t least, Var& variables, ClauseList& clauses,
                     size_t largest_direct = kLargestDirectMerge);

}  // namespace posse
