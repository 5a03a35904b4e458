// Cuts often leave a search that fails for another reason. If k vertices of a clique must share k
// colours, each colour is used. Resolution takes exponentially long to see that.
//
// In general: k clauses of k literals each are the rows of a square. If the literals of each column
// exclude each other, then each column has a true one.
#pragma once

#include "cnf/formula.hpp"
#include "engine/meter.hpp"

namespace posse::symmetry {

/// The columns of the squares that it finds within `budget`. They follow from `formula`, which is
/// normalized, and are not among its clauses.
ClauseList columns_of_full_cliques(const Formula& formula, Meter& meter, Ticks budget);

}  // namespace posse::symmetry
