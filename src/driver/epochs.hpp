// Rank 0's sequence of epochs for one question.
//
// Within an epoch the formula, the plan and the ranks are fixed. Between two, one value passes on:
// a Checkpoint. The first epoch begins from an empty one, or from that of a file, and all are made
// from their value by the same code.
//
// An epoch knows only its own formula. This class stands between it and the observer, who sees one
// run on the input: it extends models and best assignments, and adds up the work. It does not
// communicate; EpochLoop carries its jobs to the ranks.
#pragma once

#include "driver/epoch_policy.hpp"
#include "driver/scratch_storage.hpp"
#include "driver/totals.hpp"

namespace posse {

class Epochs final : public Observer {
 public:
  struct Setup {
    /// All that there are. The first epoch has them all.
    uint32_t ranks = 1;
    bool allows_threads = false;
    /// In place of `is_time_to_follow`.
    EpochPolicy policy = {};
    /// Needed under Settings::checkpointing.
    Storage* storage = nullptr;
    /// Under Settings::proving it is proved, or has nothing but elites.
    std::optional<Checkpoint> resumed = {};
    /// Whether nothing is asked but if the input has a model, and nothing will be. Only then may an
    /// engine restrict the formula.
    bool wants_one_verdict = false;
  };

  /// `input` has no start. Throws a UserError if the saved steps of the proof are not whole.
  Epochs(Job input, Setup setup, Observer& observer);

  /// That of the next epoch, until it is taken.
  const Job& job() const { return job_.value(); }
  /// Nothing if the run has ended. It lacks what Job::complete_from fills in.
  std::optional<Job> take_job();

  /// With the job as the ranks share it, which replaces rank 0's own copies. The result is for rank
  /// 0's loop, whose observer is this object.
  Borrowed begin(const Job& shared);
  /// With that loop's result.
  void end(RunResult result);
  /// After a loop that ended at a boundary is gone: makes the next job, or ends the run.
  void prepare_next();
  /// Between two epochs. If so, the run has ended.
  bool is_interrupted();

  /// Once the run has ended. The model has not been checked.
  RunResult take_result();

  std::optional<std::string> interruption() override { return observer_.interruption(); }
  void on_event(const std::string& event) override { observer_.on_event(event); }
  void on_progress(const Progress& progress) override;
  void on_warning(const std::string& warning) override { observer_.warn_once(warning); }
  void on_models(PackedModels&& models) override { observer_.on_models(std::move(models)); }
  void on_verdict(const Verdict& verdict) override;
  bool ends_epoch(const Progress& progress) override;
  bool checkpoint_due() override { return observer_.checkpoint_due(); }
  void on_save_ended(const Checkpoint& checkpoint, const std::string& fault) override {
    observer_.on_save_ended(checkpoint, fault);
  }
  bool on_proof(std::string_view steps) override { return observer_.on_proof(steps); }

 private:
  void make_job(EpochStart::Reason reason, uint32_t ranks);
  /// False if the run cannot go on without the steps.
  bool lose_proof(const std::string& fault);
  void note_best(const Elite& elite);
  Storage& storage() { return setup_.storage != nullptr ? *setup_.storage : scratch_; }

  Job input_;
  Setup setup_;
  Observer& observer_;
  ScratchStorage scratch_;

  // The epoch under way, or the next.
  uint32_t index_ = 0;
  EpochStart start_;
  Checkpoint value_;
  std::optional<Job> job_;
  bool keeps_input_ = false;
  bool has_simplifier_ = false;
  std::optional<SavedProof> saved_proof_;
  std::optional<Checkpointer> checkpointer_;
  EpochChange change_;
  /// In seconds of its work.
  double next_scoring_ = 0;

  // The whole run.
  Totals totals_;
  bool was_restricted_ = false;
  /// The analyses that need not look at the input again.
  std::set<Approach> given_up_;
  std::vector<MixChange> mixes_;
  RunResult latest_;
  Verdict verdict_;
  /// Scored by the input.
  std::optional<Elite> best_;
  std::string proof_fault_;
};

}  // namespace posse
