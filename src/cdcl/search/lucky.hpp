// Many formulas from applications fall to one pass that gives every variable the same value, unless
// propagation says otherwise. This tries both values, from both ends of the variables.
#pragma once

#include "cdcl/state/database.hpp"

namespace posse::cdcl {

/// From the propagated root. If it returns true the trail is a model, and else back at the root.
bool try_lucky(Database& db, bool first_value);

}  // namespace posse::cdcl
