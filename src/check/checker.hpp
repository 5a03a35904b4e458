#pragma once

// A forward checker of DRAT and LRAT. It checks every addition, needed or not, in memory that
// follows the live clauses and not the length of the proof. Its folder can include nothing of the
// engines.

#include "check/proof_reader.hpp"
#include "cnf/formula.hpp"

namespace posse {

/// Returns the number of additions that it took to refute `formula`. If the proof does not, it
/// throws a UserError that names the step and the cause.
uint64_t check_proof(const Formula& formula, std::unique_ptr<ByteSource> proof,
                     const std::string& name);

}  // namespace posse
