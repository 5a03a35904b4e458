#pragma once

#include <fmt/format.h>

#include "cnf/dimacs.hpp"
#include "posse/error.hpp"

namespace posse {

/// Refuses, before it is built, a formula that Posse could not read back.
inline void check_size(double variables, double clauses, double literals) {
  if (variables <= kMaxVariables && clauses <= kMaxClauses && literals <= kMaxLiterals) return;
  throw UserError(
      fmt::format("the formula would exceed the limits of {} variables, {} clauses and {} literals",
                  kMaxVariables, kMaxClauses, kMaxLiterals));
}

}  // namespace posse
