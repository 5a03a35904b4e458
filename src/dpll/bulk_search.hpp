// Searches the whole subtree of a node that has few variables left, 256 nodes at a time.
//
// Among wide clauses a look-ahead finds little, yet reads many literals. Near the leaves it is
// cheaper to visit some ten times as many nodes with unit propagation alone and a fixed order of
// variables, because then a node is two words. Open nodes wait on a stack. A step takes the top
// 256, transposes them so that each literal has a bit for each node, sweeps the clauses once, and
// transposes back. A node with a conflict is dropped, one that still propagates goes back on the
// stack, and any other is split.
//
// Invariant: every model of the residual extends a node on the stack. Nothing is logged to a proof.
#pragma once

#include "base/bit_block.hpp"
#include "dpll/residual.hpp"

namespace posse {

class BulkSearch {
 public:
  static constexpr size_t kMostVariables = 64;

  enum class Result { Refuted, Model, GaveUp };

  /// `order` has every variable of `residual`, the first to be split first. No clause may be in
  /// Residual::wide.
  Result search(const Residual& residual, std::span<const Var> order, uint64_t most_steps,
                Meter& meter);

  /// Of the last search.
  uint64_t steps() const { return steps_; }
  /// After Result::Model: the value of the variable at this place in the order.
  bool value(size_t place) const { return (model_ >> place & 1) != 0; }

 private:
  /// Sets of variables, by their place in the order: a node's values, or a clause's literals.
  struct Signs {
    uint64_t positive = 0;
    uint64_t negative = 0;
  };

  /// Returns the variables that occur.
  uint64_t load(const Residual& residual, std::span<const Var> order);
  /// True if it has found a model.
  bool step();
  bool satisfies_unswept(uint64_t values) const;

  std::vector<uint8_t> places_;  // by variable
  /// By width, back to back. A literal is its variable's place, plus 64 if it is negative.
  std::array<std::vector<uint8_t>, Residual::kWidest + 1> swept_;
  size_t swept_literals_ = 0;
  /// The widest clauses seldom propagate, so only full assignments are checked against them.
  std::vector<Signs> unswept_;
  std::vector<Signs> stack_;
  size_t open_ = 0;
  uint64_t steps_ = 0;
  uint64_t checks_ = 0;
  uint64_t model_ = 0;
};

}  // namespace posse
