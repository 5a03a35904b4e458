// Bounded variable elimination (Eén and Biere, SAT 2005). A variable's clauses are replaced by
// their resolvents on it, if those are hardly more. The result has exactly the old models without
// that variable, and the old clauses go to the removed clauses, which extend a model again.
#pragma once

#include "cdcl/state/database.hpp"

namespace posse::cdcl {

/// Tries the variables that are due, the cheapest first, and lets each add `growth` clauses.
/// Returns whether one went. `collect_all` must follow.
bool eliminate_variables(Database& db, uint32_t growth, bool with_definitions, Budget& budget);

}  // namespace posse::cdcl
