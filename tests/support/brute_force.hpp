// An oracle for small formulas that shares no code with the engines.
#pragma once

#include <string>

#include "cnf/formula.hpp"

namespace posse::testing {

/// All models of a formula of at most 20 variables, each as a bit mask.
class Models {
 public:
  explicit Models(const Formula& formula);

  bool satisfiable() const { return !masks_.empty(); }
  size_t count() const { return masks_.size(); }
  bool contains(std::span<const uint8_t> values) const;
  /// Whether every model satisfies `clause`.
  bool imply(Clause clause) const;

 private:
  std::vector<uint32_t> masks_;
};

/// A seeded formula of up to `most_variables` variables, satisfiable about half of the time.
/// The seeds run through random k-SAT, mixed lengths, and hidden parity, counting and symmetry.
Formula small_formula(uint64_t seed, Var most_variables = 12);

Formula formula_of(const std::vector<std::vector<int>>& clauses);
std::vector<Lit> literals_of(const std::vector<int>& numbers);
std::vector<std::vector<int>> numbers_of(const Formula& formula);

}  // namespace posse::testing
