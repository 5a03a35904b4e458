#pragma once

#include "cdcl/state/database.hpp"

namespace posse::cdcl {

/// A weight for each variable that is high if it stands in many short irredundant clauses, in both
/// signs (after Jeroslow and Wang, 1990). Favouring those now and then lets the search leave a
/// corner of the formula that its conflicts keep it in.
std::vector<float> occurrence_weights(Database& db);

}  // namespace posse::cdcl
