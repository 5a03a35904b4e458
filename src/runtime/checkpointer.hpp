#pragma once

// Rank 0's part in checkpoints: when one begins, and what the observer gets to write.
//
// When one is due, a bulletin asks the keeper for a snapshot. That is the CDCL engine with the most
// conflicts. Once it has answered, the Savers bring the snapshot and the proof's new steps. The
// checkpoint itself comes last and says how many steps count, so the previous one holds until then.

#include "proof/dense_variables.hpp"
#include "runtime/observer.hpp"

namespace posse {

class Checkpointer {
 public:
  Checkpointer(const Job& job, uint32_t ranks, Observer& observer);

  /// After a round of this pace. It may add its wishes to the next `bulletin`.
  void on_round(const Tally& tally, const Pace& pace, Bulletin& bulletin);
  /// Whether the save that is due can begin.
  bool is_ready() const { return stage_ == Stage::Ready; }
  /// No save may be under way.
  SaveRequest begin(Gains gains);
  /// The last save of a run takes its gains through `write`, after the final reports.
  SaveRequest begin_last(bool with_snapshot);
  void on_part(SavedPart part);
  /// With the snapshot and the steps that have come so far.
  void write(Gains gains);
  /// In place of that after UNSAT, when the steps that have come imply the empty clause.
  void write_refutation();

 private:
  enum class Stage { Idle, Asking, Ready, Collecting, Last };

  void add_steps(std::string_view steps);
  /// Does nothing if this save has failed already.
  void attempt(const std::function<void()>& action);

  Observer& observer_;
  Stage stage_ = Stage::Idle;
  std::optional<EngineId> keeper_;
  double waited_ = 0;
  /// Whether the last save went ahead without the snapshot that it had asked for.
  bool snapshot_is_late_ = false;
  Gains gains_;
  Checkpoint checkpoint_;
  /// Numbers this run's variables after those of the saved steps.
  DenseVariables dense_;
  Var input_variables_;
  /// What the last checkpoint that was written counts on.
  std::optional<ProofMark> written_;
  std::string fault_;
  bool failed_before_ = false;
};

}  // namespace posse
