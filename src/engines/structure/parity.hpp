#pragma once

#include "cnf/formula.hpp"
#include "engine/meter.hpp"

namespace posse {

/// An odd number of `vars`, which ascend, are true; or an even one.
struct Parity {
  std::vector<Var> vars;
  bool odd = false;

  /// Becomes the sum of both.
  void add(const Parity& other);
  bool operator==(const Parity&) const = default;
};

/// A formula, taken apart. The two halves together say just what it says.
struct RecoveredParities {
  std::vector<Parity> parities;
  ClauseList rest;
};

/// Finds each set of 2 to 10 variables whose clauses forbid all assignments of one parity.
RecoveredParities recover_parities(const ClauseList& clauses, Meter& meter);

/// Adds clauses for `parity`. A long one is cut into pieces joined by new variables, which are
/// numbered from `variables` on; that count is raised.
void encode_parity(Parity parity, Var& variables, ClauseList& clauses);

/// Splits a system into parts that share no variable.
std::vector<std::vector<Parity>> connected_parts(std::span<const Parity> parities, Var variables);

}  // namespace posse
