// The long XORs of an input as it states them, in place of the clauses that encode them.
#pragma once

#include "cnf/constraints.hpp"
#include "cnf/parity.hpp"

namespace posse {

class GivenParities {
 public:
  /// `constraints` may be null. A short XOR has no link, and stays among the clauses.
  GivenParities(const Formula& formula, const Constraints* constraints);

  /// The formula without the clauses that have links.
  const Formula& rest() const { return rest_; }
  /// The XORs, with the values of `units` put in.
  std::vector<Parity> under(std::span<const Lit> units) const;
  /// Sets the links in a model of the rest and the XORs.
  void complete(Assignment& values) const;

 private:
  Formula rest_;
  ClauseList pieces_;
  std::vector<Parity> parities_;
};

}  // namespace posse
