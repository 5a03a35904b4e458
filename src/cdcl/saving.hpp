// Between a solver's clauses and variables and a Snapshot. Search and Simplifier see to the
// schedule.
#pragma once

#include "cdcl/intake.hpp"
#include "cdcl/snapshot.hpp"

namespace posse::cdcl {

/// At any decision level. It changes nothing, not even the clock, so the search goes on as it would
/// have. All the user's variables are below `user_variables`.
Snapshot save_formula(Database& db, const Heuristics& heuristics, Var user_variables);

/// Into an empty database. The snapshot has no flaw.
void load_formula(const Snapshot& snapshot, Database& db, Heuristics& heuristics, Intake& intake);

}  // namespace posse::cdcl
