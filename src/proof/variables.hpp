#pragma once

#include <utility>

#include "cnf/literal.hpp"

namespace posse {

/// Numbers for the variables that a proof defines. Those after the input's go to the two owners in
/// turn, so a whole run can have one engine of each kind that defines variables.
class ProofVariables {
 public:
  enum class Owner { Xor, Cdcl };
  static constexpr Var kOwners = 2;

  ProofVariables(Var input_variables, Owner owner)
      : next_(input_variables + static_cast<Var>(owner)) {}

  Var next() { return std::exchange(next_, next_ + kOwners); }

 private:
  Var next_;
};

}  // namespace posse
