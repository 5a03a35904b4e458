#pragma once

#include "cdcl/state/database.hpp"

namespace posse::cdcl {

/// If the proof wants them, gives it the reasons that lead from the negation of `derived` to
/// `conflict`, and that clause last. Both must be false on the trail, but for literals that they
/// have in common.
void note_antecedents(Database& db, Clause conflict, Clause derived);

}  // namespace posse::cdcl
