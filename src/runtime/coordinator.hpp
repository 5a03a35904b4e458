#pragma once

#include "exchange/messages.hpp"
#include "planning/job.hpp"
#include "planning/mix_policy.hpp"
#include "planning/time_policy.hpp"

namespace posse {

/// The shares that held from some moment of the run on.
struct MixChange {
  /// As Progress::work_seconds.
  double seconds = 0;
  ByApproach<double> shares;
};

struct Progress {
  uint64_t rounds = 0;
  std::optional<uint32_t> best_falsified;
  uint64_t flips = 0;
  uint64_t conflicts = 0;
  /// The best of the assignments that have reached rank 0.
  std::optional<Elite> best_elite;
  /// See Tally::snapshot_source and Tally::followers_variables.
  std::optional<SnapshotSource> cdcl;
  std::optional<uint64_t> followers_variables;
  /// Under `auto`: whether an analysis says that it is near an answer.
  bool awaits_analysis = false;
  /// Under `auto`: the analyses that have shown that they do not apply.
  std::vector<Approach> given_up;
  uint64_t subtrees_refuted = 0;
  /// The share of the tree that is refuted, unfinished subtrees included.
  double cover = 0;
  uint64_t clauses_shared = 0;
  /// See SharedClauses::repeats.
  uint64_t clauses_repeated = 0;
  /// The time so far if each rank had a core of its own.
  double critical_path_seconds = 0;
  /// The policy's clock: the sum over the rounds of Tally::round_seconds.
  double work_seconds = 0;
  /// Under `auto`: the first mix, and those that differed much from the one listed before.
  std::vector<MixChange> mixes;
};

/// Rank 0's part in a round: it turns the digest of all ranks into the bulletin for all ranks.
/// It reads no clock, so equal digests give equal bulletins.
class Coordinator {
 public:
  explicit Coordinator(const Job& job);

  /// The next bulletin, or the verdict that ends the run.
  std::variant<Bulletin, Verdict> conclude_round(Digest digest);

  const std::vector<Elite>& elites() const { return elites_; }
  const Progress& progress() const { return progress_; }
  const SubtreePool& subtrees() const { return subtrees_; }
  /// A verdict that waits for the ranks to halt. It stands even if the run is interrupted first.
  const std::optional<Verdict>& held() const { return held_; }

 private:
  TreeHistory tree_history(Ticks tree_ticks, uint32_t ranks) const;
  Mix next_mix(const ByApproach<Evidence>& evidence, const Tally& tally, double urgency);
  std::variant<Bulletin, Verdict> end_with(Verdict verdict);

  bool lists_models_;
  bool deterministic_;
  std::optional<Verdict> held_;
  DuplicateFilter filter_;
  std::vector<Elite> elites_;
  SubtreePool subtrees_;
  double inherited_cover_;
  Progress progress_;
  RoundHistory rounds_;
  Outlook outlook_;
  Features features_;
  Stated stated_;
  Status expected_;
  Ablation ablation_;
  Findings findings_;
};

}  // namespace posse
