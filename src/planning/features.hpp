#pragma once

#include "cnf/formula.hpp"

namespace posse {

/// Statistics of a formula, from a pass or two. None depends on the order, names or signs of
/// variables, and a few odd clauses or variables move each of them only a little.
struct Features {
  Features() = default;
  explicit Features(const Formula& formula);

  /// From 0 to 1: how much it has the looks of uniform random k-SAT.
  double randomness() const;
  /// From 0 to 1: how much it is a dense graph of conflicts between pairs, as a colouring is.
  double conflict_density() const;
  /// From 0 to 1: how much it, or a large part of it, has the looks of a system of XORs.
  double parity() const;
  /// From 0 to 1: how much it is binary clauses over variables that are all alike, as the
  /// pigeonhole principle is.
  double regular_conflicts() const;
  /// From 0 to 1: how sure a walk would be to satisfy it at once, if it were random.
  double looseness() const;

  uint64_t variables = 0;  ///< that occur
  uint64_t clauses = 0;
  uint64_t literals = 0;
  double binary_share = 0;
  /// The share of clauses that are not of the commonest length from 3 up.
  double odd_share = 1;
  /// How far the occurrence counts of the variables lie from the typical one, and how far those of
  /// a variable's two literals lie apart. Each is about 1 if the literals fall at random.
  double dispersion = 0;
  double imbalance = 0;
  /// The share of the literals whose variable occurs as often with either sign, as in an XOR.
  double balanced_share = 0;
  /// The share that lies in clauses of three or more such literals and no other.
  double all_balanced_share = 0;
  /// The clauses that a random assignment leaves false, over ln 2 times the variables. Random
  /// 3-SAT is hardest at 0.77, and longer clauses nearer to 1.
  double load = 0;
};

}  // namespace posse
