#pragma once

#include "runtime/checkpointer.hpp"

namespace posse {

/// What rank 0 does besides searching: it has the Coordinator answer each round, and tells the
/// observer of progress, warnings, the verdict and checkpoints.
class Leader {
 public:
  /// `proof` is rank 0's log, and may be null.
  Leader(const Job& job, Observer& observer, ProofLog* proof, uint32_t ranks = 1);

  /// The answer to the digest of a round that had this pace.
  std::variant<Bulletin, Verdict> conclude_round(Digest digest, const Pace& pace);
  /// Gives the observer the models of that digest, and estimates the work that this has taken.
  Ticks pass_models_on();
  /// Once the bulletin is on its way, for work that should not delay it. A save may begin then.
  std::optional<SaveRequest> after_round();
  /// Only under Settings::checkpointing.
  Checkpointer& checkpointer() { return *checkpointer_; }
  bool ends_with_checkpoint(const Verdict& verdict) const;

  /// The verdict that stands if `verdict` ends the run now.
  Verdict decide(Verdict verdict) const;
  void on_verdict(const Verdict& verdict);
  /// With the reports of all ranks.
  void on_end(const Verdict& verdict, const FinalReport& all);

  const Progress& progress() const { return coordinator_.progress(); }

 private:
  void warn(const std::set<std::string>& warnings);

  Observer& observer_;
  ProofLog* proof_;
  Coordinator coordinator_;
  std::optional<Checkpointer> checkpointer_;
  PackedModels models_;
};

}  // namespace posse
