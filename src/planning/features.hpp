#pragma once

#include "cnf/formula.hpp"

namespace posse {

/// Statistics of a formula, from one pass. None depends on the order, names or signs of variables.
struct Features {
  Features() = default;
  explicit Features(const Formula& formula);

  /// Whether it has the looks of uniform random k-SAT.
  bool looks_random() const;
  /// Whether it is mostly a dense graph of conflicts between pairs, as a colouring problem is.
  bool is_conflict_graph() const;

  uint64_t variables = 0;  ///< that occur
  uint64_t clauses = 0;
  uint64_t literals = 0;
  uint32_t uniform_width = 0;
  double binary_share = 0;
  /// The variance of the literals' occurrence counts over their mean: 1 if they fall at random.
  double dispersion = 0;
};

}  // namespace posse
