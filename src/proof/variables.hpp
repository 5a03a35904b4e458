// Numbers for the variables that a proof defines.
//
// The numbers after the input's go to the ranks in turn, so any engine can take one at any time
// without asking another rank. On many ranks the first few get several in each turn, because `auto`
// has its simplifier and its analyses there, and those define by far the most. That leaves gaps,
// and some checkers allocate by the largest number. So the gaps are closed when one file is
// written.
#pragma once

#include <algorithm>
#include <cassert>
#include <stdexcept>

#include "cnf/literal.hpp"

namespace posse {

/// CDCL then goes on without new variables, and any other engine is stopped.
struct OutOfProofVariables : std::overflow_error {
  OutOfProofVariables()
      : std::overflow_error("its rank has used up its share of the 2^31 variables of a proof") {}
};

/// One rank's supply, which all its engines share.
class ProofVariables {
 public:
  ProofVariables() = default;
  /// Earlier epochs have `taken` so many.
  ProofVariables(uint32_t rank, uint32_t ranks, Var taken = 0) {
    assert(rank < ranks);
    constexpr uint32_t kFavouredRanks = 8;
    // Together those get at most an eighth of what the others do.
    const uint32_t extra = std::max(1U, ranks / (8 * kFavouredRanks)) - 1;
    first_ = uint64_t{taken} + rank + std::min(rank, kFavouredRanks) * extra;
    own_in_turn_ = rank < kFavouredRanks ? 1 + extra : 1;
    all_in_turn_ = ranks + kFavouredRanks * extra;
  }

  /// A variable that nobody else in the proof has. All callers give the same `input_variables`.
  Var next(Var input_variables) {
    // A literal's code in binary DRAT, 2(v + 1) + 1, must fit in 32 bits.
    constexpr uint64_t kLargest = INT32_MAX - 1;
    const uint64_t var =
        input_variables + first_ + given_ / own_in_turn_ * all_in_turn_ + given_ % own_in_turn_;
    if (var > kLargest) throw OutOfProofVariables();
    ++given_;
    return static_cast<Var>(var);
  }

 private:
  uint64_t first_ = 0;
  uint32_t own_in_turn_ = 1;
  uint32_t all_in_turn_ = 1;
  uint64_t given_ = 0;
};

}  // namespace posse
