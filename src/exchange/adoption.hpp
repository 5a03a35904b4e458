// The two ways in which a checkpoint comes to be about another formula. Both carry over as much of
// its state as still holds.
#pragma once

#include "engine/ports/restrictions.hpp"
#include "exchange/checkpoint.hpp"

namespace posse {

/// Makes the clauses of the checkpoint's snapshot its formula, with the `assumptions` as units.
/// False, and nothing changes, if there is no such snapshot or it has removed an assumed variable.
bool adopt_snapshot(Checkpoint& checkpoint, std::span<const Lit> assumptions);

/// Adds `restriction` to the checkpoint's formula, which is `input` unless it has another. Each
/// copy becomes an added variable, and stands in for its original, which is removed.
void adopt_restriction(Checkpoint& checkpoint, const Formula& input,
                       const Restriction& restriction);

}  // namespace posse
