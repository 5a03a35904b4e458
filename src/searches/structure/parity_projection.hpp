#pragma once

#include "cnf/assignment.hpp"
#include "searches/structure/allowance.hpp"
#include "searches/structure/parity.hpp"

namespace posse {

/// A system of parities with the variables that no clause mentions eliminated, those in the
/// fewest rows first, which keeps the rows short. It stops early if the allowance is used up.
class ParityProjection {
 public:
  ParityProjection(const RecoveredParities& formula, Var variables, Meter& meter,
                   Allowance& allowance);

  bool contradictory() const { return contradictory_; }
  /// What the system says about the other variables.
  const std::vector<Parity>& rows() const { return rows_; }
  /// Sets the eliminated variables, given values that satisfy `rows`.
  void complete(Assignment& values) const;

 private:
  std::vector<Parity> rows_;
  std::vector<std::pair<Var, Parity>> definitions_;
  bool contradictory_ = false;
};

}  // namespace posse
