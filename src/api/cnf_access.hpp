#pragma once

#include "cnf/formula.hpp"
#include "posse/solver.hpp"

namespace posse {

struct CnfAccess {
  /// A view of the clauses, over the variables up to the highest that occurs.
  static Formula formula(const Cnf& cnf);
};

}  // namespace posse
