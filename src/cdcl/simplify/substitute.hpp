// Equivalent literals. The literals of a cycle of implications among the binary clauses are all
// equal, so one of them replaces the others everywhere (Aspvall, Plass and Tarjan, 1979). A
// replaced variable's two binary clauses go to the removed clauses, and give it its value in a
// model.
#pragma once

#include "cdcl/state/database.hpp"

namespace posse::cdcl {

/// Also drops repeated clauses. Returns whether a variable was replaced. It takes linear time, and
/// so needs no budget.
bool substitute(Database& db);

}  // namespace posse::cdcl
