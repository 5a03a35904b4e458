// Removes a binary clause if a chain of others gives the same implication (Heule, Järvisalo and
// Biere, SAT 2011). Propagation loses nothing, and elimination has fewer clauses to resolve. A
// literal that implies a contradiction on the way gives a unit.
#pragma once

#include "cdcl/state/database.hpp"

namespace posse::cdcl {

/// Goes round the literals from `cursor` on, and leaves that where the budget ended.
void reduce_transitively(Database& db, uint32_t& cursor, const Budget& budget);

}  // namespace posse::cdcl
