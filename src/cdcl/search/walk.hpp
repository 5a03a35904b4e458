// Local search as a way to choose phases (Cai, Zhang, Fleury and Biere, JAIR 2022). Propagation
// first extends the phases to a full assignment, past any conflicts, since local search is poor at
// following chains of implications. Then probSAT improves that on the irredundant clauses. No
// clause changes.
#pragma once

#include "base/random.hpp"
#include "cdcl/search/heuristics.hpp"

namespace posse::cdcl {

/// At the root of a clean database. Saves the best assignment met as the phases.
///
/// The walk needs a copy of the clauses. Watches of `lean_bytes` or more are freed to make room for
/// it, and built afresh afterwards. Smaller ones stay, which spares that work.
void walk(Database& db, Heuristics& heuristics, Random& random, Steps steps, size_t lean_bytes);

}  // namespace posse::cdcl
