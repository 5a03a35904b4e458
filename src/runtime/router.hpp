#pragma once

#include "runtime/assumed.hpp"
#include "runtime/rank_engine.hpp"

namespace posse {

/// Carries between the ports of a rank's engines and the messages of a round. No slice may be under
/// way.
class Router {
 public:
  /// Delivers what the job inherits from a checkpoint.
  Router(const Job& job, RankEngines& engines);

  /// What the engines have to tell.
  Digest gather(const Pace& pace);
  void deliver(const Bulletin& bulletin);

 private:
  void gather_from(RankEngine& seat, const Pace& pace, Digest& digest) const;
  void deliver_mix(const Mix& mix);
  void deliver_to(RankEngine& seat, const Bulletin& bulletin);
  void deliver_clauses(RankEngine& seat, const SharedClauses& shared) const;
  bool has_assumptions_as_clauses(const RankEngine& seat) const;
  void deliver_elites(const std::vector<Elite>& fresh);

  const Settings& settings_;
  RankEngines& engines_;
  Assumed assumed_;
  std::vector<Elite> elites_;
  uint64_t snapshots_asked_ = 0;
  /// Subtrees that were granted to engines which have stopped since they asked.
  std::vector<Cube> undeliverable_;
};

/// Empties the engine's outbox into `news`. A `survey` adds what it has refuted of its subtree.
void gather_subtrees(RankEngine& seat, bool survey, SubtreeNews& news);
/// Under a proof: adds for good what a survey would find, since a checkpoint will rest on it.
void log_refuted_in_hand(const RankEngine& seat);

}  // namespace posse
