#pragma once

#include "runtime/observer.hpp"

namespace posse {

/// What rank 0 does besides searching: it has the Coordinator answer each round, and tells the
/// observer of progress, warnings, the verdict and checkpoints.
class Chair {
 public:
  /// `proof` is rank 0's log, and may be null.
  Chair(const Job& job, Observer& observer, ProofLog* proof)
      : settings_(job.settings), observer_(observer), proof_(proof), coordinator_(job) {}

  /// The answer to the digest of a round that had this pace.
  std::variant<Bulletin, Verdict> conclude_round(Digest digest, const Pace& pace);
  /// Once the bulletin is on its way, for work that should not delay it.
  void after_round();

  /// The verdict that stands if `verdict` ends the run now.
  Verdict decide(Verdict verdict) const;
  void on_verdict(const Verdict& verdict);
  /// With the reports of all ranks.
  void on_end(const Verdict& verdict, const Farewell& all);

  const Progress& progress() const { return coordinator_.progress(); }

 private:
  void warn(const std::set<std::string>& warnings);
  bool ends_with_checkpoint(const Verdict& verdict) const;

  const Settings& settings_;
  Observer& observer_;
  ProofLog* proof_;
  Coordinator coordinator_;
  bool surveyed_ = false;
  std::set<std::string> warned_;
};

}  // namespace posse
