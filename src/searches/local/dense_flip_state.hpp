// A FlipState for few variables in wide clauses, where each variable is in a large part of them.
//
// A literal's occurrences are a bit set over the clauses, and the true counts are three bit
// planes. A flip is then a ripple add over 256 clauses at a time, and a break count is the size of
// an intersection, computed when it is asked for.
#pragma once

#include "base/bit_block.hpp"
#include "cnf/assignment.hpp"
#include "engine/meter.hpp"
#include "flip/index_set.hpp"

namespace posse {

class DenseFlipState {
 public:
  /// Whether the formula fits, and is walked faster this way.
  static bool pays(const Formula& formula);

  /// No clause may have more than seven literals.
  explicit DenseFlipState(const Formula& formula);

  void start(const Assignment& values);
  Ticks flip(Lit lit);

  const Formula& formula() const { return formula_; }
  const Assignment& values() const { return values_; }
  const IndexSet& falsified() const { return falsified_; }
  uint32_t breaks(Var var) const;

 private:
  const BitBlock* occurrences(Lit lit) const { return &occurrences_[lit.index() * blocks_]; }

  Formula formula_;
  size_t blocks_;
  std::vector<BitBlock> occurrences_;
  std::vector<BitBlock> counts_;  // for each block, bits 0, 1 and 2 of the true counts
  std::vector<BitBlock> critical_;
  std::vector<BitBlock> toggled_;
  std::vector<uint32_t> toggled_blocks_;
  Assignment values_;
  IndexSet falsified_;
};

}  // namespace posse
