#pragma once

#include <algorithm>
#include <utility>

#include "cnf/literal.hpp"

namespace posse::brute {

/// Tells which clauses resolve with a given one to a tautology.
class ClashTest {
 public:
  explicit ClashTest(Var variables) : marked_(variables) {}

  /// Makes `clause` the given one, to be resolved on `pivot`. It must live until the next call.
  void set(Clause clause, Var pivot) {
    for (const Lit lit : std::exchange(given_, clause)) marked_[~lit] = 0;
    for (const Lit lit : clause) marked_[~lit] = lit.var() != pivot ? 1 : 0;
  }
  bool clashes(Clause other) const {
    return std::ranges::any_of(other, [&](Lit lit) { return marked_[lit] != 0; });
  }

 private:
  LitMap<uint8_t> marked_;
  Clause given_;
};

}  // namespace posse::brute
