// Between a solver's clauses and variables and a Snapshot. Search and Simplifier see to the
// schedule.
#pragma once

#include <functional>

#include "cdcl/intake.hpp"
#include "snapshot/snapshot.hpp"

namespace posse::cdcl {

/// The large arrays of a solver's snapshots. Fresh pages would be nearly half the cost of a save,
/// so those of a snapshot that nobody holds any more are used again. Two snapshots exist at once
/// during a save anyway, so this raises no peak.
class SnapshotMemory {
 public:
  struct Arrays {
    std::vector<Snapshot::Active> active;
    std::array<ClauseList, 2> clauses;  // by redundancy
    ClauseList removed;
  };

  std::shared_ptr<Arrays> take() {
    if (latest_.use_count() != 1) std::swap(latest_, earlier_);
    if (latest_.use_count() != 1) latest_ = std::make_shared<Arrays>();
    return latest_;
  }

 private:
  std::shared_ptr<Arrays> latest_;
  std::shared_ptr<Arrays> earlier_;
};

/// At any decision level. It changes nothing, not even the clock, so the search goes on as it would
/// have. All the user's variables are below `user_variables`.
Snapshot save_formula(Database& db, const Heuristics& heuristics, Var user_variables,
                      SnapshotMemory& memory, const std::function<void()>& pause);

/// Into an empty database. The snapshot has no flaw.
void load_formula(const Snapshot& snapshot, const Formula& formula, Database& db,
                  Heuristics& heuristics, Intake& intake);

}  // namespace posse::cdcl
