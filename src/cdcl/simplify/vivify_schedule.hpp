#pragma once

#include "cdcl/state/database.hpp"

namespace posse::cdcl {

/// Clauses in the order in which to vivify them.
struct VivifySchedule {
  /// Copies, each with the literals first that are most frequent among them all.
  ClauseList sorted;
  std::vector<Ref> refs;
  /// Indices into both. Clauses that begin alike are neighbours.
  std::vector<uint32_t> order;
};

/// Takes those of `candidates` that the present pass has not tried, or else begins a new pass.
/// Only so many are taken as `steps` could pay for.
VivifySchedule schedule_vivification(Database& db, std::vector<Ref> candidates, Steps steps);

}  // namespace posse::cdcl
