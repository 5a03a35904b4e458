// Between a solver's clauses and variables and a Snapshot. Search and Simplifier see to the
// schedule.
#pragma once

#include <functional>

#include "cdcl/intake.hpp"
#include "snapshot/snapshot.hpp"

namespace posse::cdcl {

/// At any decision level. It changes nothing, not even the clock, so the search goes on as it would
/// have. All the user's variables are below `user_variables`.
Snapshot save_formula(Database& db, const Heuristics& heuristics, Var user_variables,
                      const std::function<void()>& pause);

/// Into an empty database. The snapshot has no flaw.
void load_formula(const Snapshot& snapshot, const Formula& formula, Database& db,
                  Heuristics& heuristics, Intake& intake);

}  // namespace posse::cdcl
