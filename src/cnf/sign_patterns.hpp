// Recognises parities among clauses. A clause forbids one assignment to its variables, a row, and
// the clauses on the same variables state a parity if they forbid every row of the other one.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <bitset>
#include <cassert>

#include "cnf/literal.hpp"

namespace posse {

/// A clause of up to `kLongest` literals, as its variables and the row that it forbids.
template <size_t kLongest>
struct SignedVariables {
  explicit SignedVariables(Clause clause) : size(static_cast<uint32_t>(clause.size())) {
    assert(size <= kLongest);
    vars.fill(UINT32_MAX);
    for (const Lit lit : clause) {
      const auto rank = std::ranges::count_if(clause, [&](Lit other) { return other < lit; });
      vars[rank] = lit.var();
      row |= (lit.positive() ? 0U : 1U) << rank;
    }
  }

  /// Ascending, and filled up so that whole arrays can be compared.
  std::array<Var, kLongest> vars;
  uint32_t size;
  /// Bit i is the value of `vars[i]`.
  uint32_t row = 0;
};

/// The rows that some clauses on the same `size` variables forbid.
template <size_t kLongest>
class SignPatterns {
 public:
  explicit SignPatterns(uint32_t size) : half_(1U << (size - 1)) {}

  void forbid(uint32_t row) {
    assert(row < 2 * half_);
    counts_[std::popcount(row) % 2] += forbids(row) ? 0 : 1;
    forbidden_[row] = true;
  }

  bool forbids(uint32_t row) const { return forbidden_[row]; }
  /// Whether the clauses say that an odd number of the variables are true; or an even one.
  bool states_parity(bool odd) const { return counts_[odd ? 0 : 1] == half_; }

 private:
  uint32_t half_;
  std::bitset<size_t{1} << kLongest> forbidden_;
  std::array<uint32_t, 2> counts_{};  // of the even rows, and of the odd
};

}  // namespace posse
