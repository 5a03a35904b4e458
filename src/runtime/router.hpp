#pragma once

#include "runtime/assumed.hpp"
#include "runtime/rank_engine.hpp"

namespace posse {

/// Carries between the ports of a rank's engines and the messages of a round. No slice may be under
/// way.
class Router {
 public:
  /// Delivers what the job inherits from the last epoch.
  Router(const Job& job, RankEngines& engines);

  /// What the engines have to tell.
  Digest gather(const Pace& pace);
  void deliver(const Bulletin& bulletin);

 private:
  void gather_from(RankEngine& engine, const Pace& pace, Digest& digest);
  /// Of clauses that follow from the input, those that follow from the simplified formula too.
  ClauseList without_removed_variables(const ClauseList& clauses);
  void deliver_mix(const Mix& mix);
  void deliver_to(RankEngine& engine, const Bulletin& bulletin);
  void deliver_clauses(RankEngine& engine, const SharedClauses& shared) const;
  bool has_assumptions_as_clauses(const RankEngine& engine) const;
  void deliver_elites(const std::vector<Elite>& fresh);

  const Settings& settings_;
  const Formula& formula_;
  /// By variable of that, once it is needed.
  std::vector<bool> occurs_;
  RankEngines& engines_;
  Assumed assumed_;
  std::vector<Elite> elites_;
  uint64_t snapshots_asked_ = 0;
  /// Subtrees that were granted to engines which have stopped since they asked.
  std::vector<Cube> undeliverable_;
};

/// Empties the engine's outbox into `news`. The partial cubes are those that it has refuted inside
/// its unfinished subtree.
void gather_subtrees(RankEngine& engine, bool with_partial_cubes, SubtreeNews& news);
/// Under a proof: adds their negations for good, since a checkpoint will rest on them.
void log_partial_cubes(const RankEngine& engine);

}  // namespace posse
