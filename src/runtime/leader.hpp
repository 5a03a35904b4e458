#pragma once

#include "runtime/checkpointer.hpp"

namespace posse {

/// What rank 0 does besides searching: it has the Coordinator answer each round, logs the joins of
/// refuted cubes, and tells the observer of progress, warnings, models and the verdict.
class Leader {
 public:
  /// `proof` is rank 0's log. It and `checkpointer` may be null.
  Leader(const Job& job, Observer& observer, ProofLog* proof, Checkpointer* checkpointer = nullptr)
      : observer_(observer), proof_(proof), checkpointer_(checkpointer), coordinator_(job) {}

  /// The answer to the digest of a round that had this pace.
  std::variant<Bulletin, Verdict> conclude_round(Digest digest, const Pace& pace);
  /// Gives the observer the models of that digest, and estimates the work that this has taken.
  Ticks pass_models_on();

  /// The verdict that stands if `verdict` ends the epoch now.
  Verdict decide(Verdict verdict) const;
  void on_verdict(const Verdict& verdict);
  /// With the reports of all ranks.
  void on_end(const Verdict& verdict, const FinalReport& all);

  const Progress& progress() const { return coordinator_.progress(); }

 private:
  void warn(const std::set<std::string>& warnings);

  Observer& observer_;
  ProofLog* proof_;
  Checkpointer* checkpointer_;
  Coordinator coordinator_;
  PackedModels models_;
};

}  // namespace posse
