// The steps that earlier epochs have saved, as the beginning of this epoch's proof.
//
// They are binary DRAT without the empty clause, whatever the format of the final proof. Every
// clause of the checkpoint follows from them by unit propagation. Rank 0's log takes them as its
// round 0, then adds those clauses for good and deletes all others. So to the other ranks, the
// checkpoint's clauses are like any that rank 0 has shared.
#pragma once

#include "exchange/checkpoint.hpp"
#include "proof/log.hpp"

namespace posse {

/// Gives so many bytes from an offset on, and fewer only at the end. Throws a UserError.
using ReadAt = std::function<std::string(uint64_t offset, size_t size)>;

class SavedProof {
 public:
  /// Reads the steps that `checkpoint` counts on. Throws a UserError, which begins with `name`,
  /// unless they are whole. `input` is normalized. `read` is used again when the proof is
  /// written.
  SavedProof(const Checkpoint& checkpoint, const Formula& input, ReadAt read, std::string name);

  /// For rank 0's log, while that is empty.
  void hand_over(ProofLog& log) &&;

 private:
  /// Unless it is the epoch's formula.
  std::optional<Formula> input_;
  EarlierSteps steps_;
  ClauseList missing_;
  ClauseList spare_;
};

/// For the log of any other rank, in round 1. `simplified` is the epoch's formula, or null if that
/// is the input. The rank takes for granted what it has of the `input` besides.
void note_inherited(const Handover& state, const Formula* simplified, const Formula& input,
                    ProofLog& log);

}  // namespace posse
