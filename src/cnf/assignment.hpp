#pragma once

#include "base/random.hpp"
#include "cnf/formula.hpp"

namespace posse {

/// A value, 0 or 1, for every variable.
using Assignment = std::vector<uint8_t>;

inline bool holds(const Assignment& values, Lit lit) {
  return (values[lit.var()] != 0) == lit.positive();
}

inline void make_true(Assignment& values, Lit lit) { values[lit.var()] = lit.positive() ? 1 : 0; }

inline bool satisfies(const Assignment& values, Clause clause) {
  bool satisfied = false;
  for (const Lit lit : clause) satisfied |= holds(values, lit);
  return satisfied;
}

/// The number of clauses that `values` leaves false: 0 for a model.
uint32_t count_falsified(const Formula& formula, const Assignment& values);

Assignment random_assignment(Var variables, Random& random);

/// Selman and Kautz's bitwise average: the common value where the two agree, else a random one.
Assignment average(const Assignment& first, const Assignment& second, Random& random);

}  // namespace posse
