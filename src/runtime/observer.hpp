#pragma once

#include "runtime/coordinator.hpp"

namespace posse {

/// How a rank is watched and stopped from outside.
class Observer {
 public:
  virtual ~Observer() = default;

  /// Asked between slices on every rank. A reason ends the run as unknown.
  virtual std::optional<std::string> interruption() { return std::nullopt; }
  /// On every rank: a line for its log.
  virtual void on_event(const std::string& /*event*/) {}

  // The rest is called on rank 0 alone.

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

  /// Under Settings::checkpointing, asked after each round.
  virtual bool checkpoint_due() { return false; }
  /// When one was due, and when the run ends as unknown. Under Settings::proving the steps that it
  /// rests on come first, each with its place in their file. A UserError from either fails the
  /// save.
  virtual void on_saved_steps(uint64_t /*offset*/, std::string_view /*steps*/) {}
  virtual void on_checkpoint(const Checkpoint& /*checkpoint*/) {}
  /// `fault` is empty if all went well.
  virtual void on_save_ended(const std::string& /*fault*/) {}
  /// Once, if the job starts from a checkpoint with a proof, and goes on with that.
  virtual void begin_with_saved_proof(ProofLog& /*log*/) {}

  /// Under Settings::proving, after UNSAT: the next steps, which may be none. They are binary DRAT,
  /// or under Settings::lrat those that an LratWriter takes. False gives the proof up.
  virtual bool on_proof(std::string_view /*steps*/) { return true; }

 private:
  std::set<std::string> warned_;
};

}  // namespace posse
