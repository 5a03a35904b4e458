#pragma once

#include "runtime/coordinator.hpp"

namespace posse {

struct EpochStart {
  enum class Reason { First, Resumed, Simplified, Restricted, Resized, Unchanged, Query };
  /// As the report has them.
  static constexpr std::array kReasonNames{"start",   "resumed",   "simplified", "symmetry",
                                           "resized", "unchanged", "query"};

  const char* reason_name() const { return kReasonNames[static_cast<size_t>(reason)]; }

  Reason reason = Reason::First;
  uint32_t ranks = 1;
  /// Of a simplified formula, those that occur in it and are not fixed.
  Var variables = 0;
  uint32_t clauses = 0;
  uint64_t literals = 0;
  /// The Progress::work_seconds of all earlier epochs.
  double work_seconds = 0;
};

/// How a rank is watched and stopped from outside.
class Observer {
 public:
  virtual ~Observer() = default;

  /// Asked between slices on every rank. A reason ends the run as unknown.
  virtual std::optional<std::string> interruption() { return std::nullopt; }
  /// On every rank: a line for its log.
  virtual void on_event(const std::string& /*event*/) {}

  // The rest is called on rank 0 alone.

  /// Before each epoch. Only the driver calls this.
  virtual void on_epoch(const EpochStart& /*epoch*/) {}
  /// After each round.
  virtual void on_progress(const Progress& /*progress*/) {}
  /// Passes `warning` to `on_warning`, unless this observer has had it, in whatever run.
  void warn_once(const std::string& warning) {
    if (warned_.insert(warning).second) on_warning(warning);
  }
  virtual void on_warning(const std::string& /*warning*/) {}
  /// While models are listed: those of a round, unchecked.
  virtual void on_models(PackedModels&& /*models*/) {}
  /// Once, as soon as the verdict is in and before the other ranks have reported.
  virtual void on_verdict(const Verdict& /*verdict*/) {}

  /// Asked after each round, if the epoch has a Checkpointer. True ends it within a few rounds.
  virtual bool ends_epoch(const Progress& /*progress*/) { return false; }
  /// Under Settings::checkpointing, asked after each round.
  virtual bool checkpoint_due() { return false; }
  /// `fault` is empty if the storage has the checkpoint now.
  virtual void on_save_ended(const Checkpoint& /*checkpoint*/, const std::string& /*fault*/) {}

  /// Under Settings::proving, after UNSAT: the next steps, which may be none. They are binary DRAT,
  /// or under Settings::lrat those that an LratWriter takes, or under Settings::proof_parts lines
  /// of the manifest. False gives the proof up.
  virtual bool on_proof(std::string_view /*steps*/) { return true; }

 private:
  std::set<std::string> warned_;
};

}  // namespace posse
