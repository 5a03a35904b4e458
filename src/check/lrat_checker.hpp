#pragma once

// Checks LRAT, in which each added clause names the clauses that prove it. So there is no search:
// with the clause negated, each hint must be unit in turn, and the last one false.

#include "check/proof_reader.hpp"
#include "cnf/formula.hpp"

namespace posse {

/// As `check_proof`. The formula's clauses have the numbers from 1 on.
uint64_t check_lrat(const Formula& formula, ProofReader& reader);

}  // namespace posse
