// How many literals of each clause CH-SAT's assignment I makes true, for clauses that share many
// variables.
//
// CH-SAT's nogoods are many and long, and those of one period have mostly the same variables, so a
// variable is in thousands of them. They are therefore counted in blocks of 256, a bit for each. A
// block has one vector for each binary digit of its counts, and a variable has two masks for each
// block that it occurs in, so one addition with carry updates 256 counts.
#pragma once

#include <array>
#include <bit>
#include <optional>

#include "base/bit_block.hpp"
#include "base/ticks.hpp"
#include "cnf/assignment.hpp"

namespace posse {
namespace packed {

/// The clauses of one block that have no true literal, and those that have one.
struct Weak {
  BitBlock none;
  BitBlock one;
};

/// The blocks that a variable occurs in, and for each sign its clauses in each of them.
struct Column {
  std::vector<uint32_t> blocks;
  std::array<std::vector<BitBlock>, 2> masks;
};

/// Some of 64 consecutive clauses.
struct Subset {
  uint32_t first;
  uint64_t members;
};

}  // namespace packed

class PackedCounts {
 public:
  /// The clauses are numbered from `first` on.
  PackedCounts(uint32_t first, Var variables);

  /// Takes in the next clause. True if `values` satisfies it.
  bool attach(Clause clause, const Assignment& values);
  /// Makes the false literal `lit` true. Appends the clauses that become true, and those that
  /// become false, in ascending order.
  void flip(Lit lit, std::vector<uint32_t>& satisfied, std::vector<uint32_t>& falsified);

  /// By how much making the false literal `lit` true lowers the number of false clauses.
  int gain(Lit lit);
  /// The first clause that making the false literal `lit` true would falsify if `broken`, or else
  /// satisfy, and that passes `test`.
  template <class Test>
  std::optional<uint32_t> find(Lit lit, bool broken, Test test) {
    for (const packed::Subset& subset : at_stake(lit)) {
      const uint64_t made = subset.members & false_among(subset);
      for (uint64_t rest = broken ? subset.members ^ made : made; rest != 0; rest &= rest - 1) {
        if (const uint32_t index = least_of(subset, rest); test(index)) return index;
      }
    }
    return std::nullopt;
  }

  Ticks take_ticks() { return std::exchange(ticks_, 0); }

 private:
  uint32_t least_of(const packed::Subset& subset, uint64_t members) const {
    return first_ + subset.first + static_cast<uint32_t>(std::countr_zero(members));
  }
  uint64_t false_among(const packed::Subset& subset) const {
    return weak_[subset.first / BitBlock::kBits].none.words[subset.first % BitBlock::kBits / 64];
  }
  void deepen(size_t depth);
  /// The clauses whose truth would change if the false literal `lit` became true.
  std::span<const packed::Subset> at_stake(Lit lit);

  uint32_t first_;
  uint32_t size_ = 0;
  size_t depth_ = 1;              // the binary digits of a count; enough for the longest clause
  std::vector<BitBlock> digits_;  // for each block `depth_` of them, the lowest first
  std::vector<packed::Weak> weak_;
  /// Most variables of a large formula are in no nogood. They share the empty first column.
  std::vector<packed::Column> columns_{1};
  std::vector<uint32_t> column_of_;
  std::vector<packed::Subset> subsets_;  // room for all clauses
  std::optional<Lit> listed_for_;  // the literal whose clauses at stake are still in `subsets_`
  size_t listed_ = 0;
  Ticks ticks_ = 0;
};

}  // namespace posse
