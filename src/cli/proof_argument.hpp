#pragma once

#include "cli/commands.hpp"

namespace posse {

/// Throws a UserError if the second argument of `posse FILE PROOF` was hardly meant as a proof.
/// `posse *.cnf` would otherwise replace a formula.
void check_proof_argument(const SolveCommand& command);

}  // namespace posse
