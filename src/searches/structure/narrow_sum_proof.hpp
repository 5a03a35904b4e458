// A proof of a sum of parities by resolution, for when no variable may be defined.
//
// The summands are added in pairs, and all clauses of each partial sum are written out. Their
// number doubles with each variable, so the pair with the shortest sum goes first. That suits
// chains, rings and other systems with small cuts. On an expander every resolution proof is
// exponential.
#pragma once

#include "proof/log.hpp"
#include "searches/structure/parity.hpp"

namespace posse {

class NarrowSumProof {
 public:
  /// Only plans the proof. The sum must have two variables at most.
  NarrowSumProof(std::span<const Parity> parities, std::span<const uint32_t> summands,
                 Meter& meter);

  /// The clauses that `write` adds; UINT64_MAX if a partial sum is too wide to be written.
  uint64_t lemmas() const { return lemmas_; }
  /// Afterwards the sum's clauses follow by unit propagation, as each summand's must before.
  void write(ProofLog& log, Meter& meter) const;

 private:
  /// The summands, and then the sum of each of the pairs.
  std::vector<Parity> rows_;
  /// Places in `rows_`, of which none comes twice. The two have a variable in common.
  std::vector<std::pair<uint32_t, uint32_t>> pairs_;
  uint64_t lemmas_ = 0;
};

}  // namespace posse
