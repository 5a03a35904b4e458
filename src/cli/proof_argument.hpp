#pragma once

#include "cli/commands.hpp"

namespace posse {

/// Throws a UserError if the second argument of `posse FILE PROOF` was meant as a number of ranks.
void check_proof_argument(const SolveCommand& command);

}  // namespace posse
