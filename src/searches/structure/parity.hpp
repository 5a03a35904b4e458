#pragma once

#include "cnf/formula.hpp"
#include "cnf/parity.hpp"
#include "engine/meter.hpp"

namespace posse {

/// A formula, taken apart. The two halves together say just what it says.
struct RecoveredParities {
  std::vector<Parity> parities;
  ClauseList rest;
};

/// Finds each set of 2 to 10 variables whose clauses forbid all assignments of one parity.
RecoveredParities recover_parities(const ClauseList& clauses, Meter& meter);

/// Splits a system into parts that share no variable.
std::vector<std::vector<Parity>> connected_parts(std::span<const Parity> parities, Var variables);

}  // namespace posse
