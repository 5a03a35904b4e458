#pragma once

#include "cnf/formula.hpp"
#include "engine/meter.hpp"

namespace posse::brute {

/// Tells whether some clauses force a variable that they all hold, whatever values the others have.
/// That is so if the clauses without that variable contradict each other. It may overlook that.
class ForcingTest {
 public:
  /// Indices of clauses: those with the negative literal, and those with the positive one.
  using Sides = std::array<std::span<const uint32_t>, 2>;

  ForcingTest(const Formula& formula, Meter& meter)
      : formula_(formula),
        meter_(meter),
        binary_(formula.variables()),
        columns_(formula.variables()) {}

  bool forces(Var var, const Sides& sides);

 private:
  /// A set of literals, each as the bit of its variable's column.
  struct Bits {
    uint64_t positive = 0;
    uint64_t negative = 0;
  };

  bool is_and(Lit output, const Sides& sides);
  void add_rest(Clause clause, Var var);
  bool refutes(Bits holding);

  const Formula& formula_;
  Meter& meter_;
  LitMap<uint8_t> binary_;
  /// By variable: one more than its place in `support_`, or 0.
  std::vector<uint8_t> columns_;
  std::vector<Var> support_;
  std::vector<Bits> rests_;
  int branches_left_ = 0;
};

}  // namespace posse::brute
