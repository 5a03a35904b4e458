// Numbers for the variables that a proof defines.
//
// The numbers after the input's go to the ranks in turn, so any engine can take one at any time
// without asking another rank. That leaves gaps, since ranks need very different amounts, and some
// checkers allocate by the largest number. So rank 0 closes the gaps as it writes the proof.
#pragma once

#include <cassert>
#include <new>

#include "cnf/literal.hpp"

namespace posse {

/// The engine that asks for too many is stopped like one that is out of memory.
struct OutOfProofVariables : std::bad_alloc {
  const char* what() const noexcept override { return "a proof exceeds 2^31 variables"; }
};

/// One rank's supply, which all its engines share.
class ProofVariables {
 public:
  ProofVariables() = default;
  /// Earlier epochs have `taken` so many.
  ProofVariables(uint32_t rank, uint32_t ranks, Var taken = 0)
      : offset_(uint64_t{taken} + rank), ranks_(ranks) {
    assert(rank < ranks);
  }

  /// A variable that nobody else in the proof has. All callers give the same `input_variables`.
  Var next(Var input_variables) {
    // A literal's code in binary DRAT, 2(v + 1) + 1, must fit in 32 bits.
    constexpr uint64_t kLargest = INT32_MAX - 1;
    const uint64_t var = input_variables + offset_;
    if (var > kLargest) throw OutOfProofVariables();
    offset_ += ranks_;
    return static_cast<Var>(var);
  }

 private:
  uint64_t offset_ = 0;
  uint32_t ranks_ = 1;
};

}  // namespace posse
