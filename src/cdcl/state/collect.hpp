// Garbage collection. It runs at the root, where no clause is a reason that anybody will read.
#pragma once

#include "cdcl/state/database.hpp"

namespace posse::cdcl {

/// Frees the garbage among the redundant clauses, and leaves those before them alone.
void collect_redundant(Database& db);

/// Frees all garbage, and watches every clause afresh, whatever the lists held. Afterwards the root
/// is propagated, and no clause has a fixed or removed variable, unless the formula is refuted.
void collect_all(Database& db);

/// Propagates the root, and calls `collect_all` if there are new units. False if refuted.
bool clean(Database& db);

/// Renumbers the active variables without gaps. The database must be clean.
Renumbering compact(Database& db);

}  // namespace posse::cdcl
