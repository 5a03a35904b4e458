#include "exchange/messages.hpp"

#include <algorithm>
#include <cassert>

#include "base/distinct.hpp"
#include "exchange/bounds.hpp"

namespace posse {

Verdict Verdict::unknown(std::string reason, bool failed) {
  Verdict verdict;
  verdict.reason = std::move(reason);
  verdict.failed = failed;
  return verdict;
}

Verdict Verdict::at(End end) {
  Verdict verdict;
  verdict.end = end;
  return verdict;
}

void Tally::offer(const SnapshotSource& source) {
  const auto worth = [](const SnapshotSource& one) {
    return std::pair(!one.follows, one.conflicts + (one.engine.rank == 0 ? one.conflicts / 4 : 0));
  };
  if (source.conflicts > 0 && (!snapshot_source || worth(source) > worth(*snapshot_source)))
    snapshot_source = source;
}

Digest merge(Digest first, Digest second) {
  Tally& tally = first.tally;
  tally.ranks += second.tally.ranks;
  tally.live_engines += second.tally.live_engines;
  tally.shed_engines += second.tally.shed_engines;
  tally.best_falsified = std::min(tally.best_falsified, second.tally.best_falsified);
  tally.flips += second.tally.flips;
  tally.conflicts += second.tally.conflicts;
  tally.imported += second.tally.imported;
  tally.used += second.tally.used;
  tally.fewest_variables = std::min(tally.fewest_variables, second.tally.fewest_variables);
  tally.followers_variables = std::min(tally.followers_variables, second.tally.followers_variables);
  tally.simulated_seconds = std::max(tally.simulated_seconds, second.tally.simulated_seconds);
  tally.round_seconds = std::max(tally.round_seconds, second.tally.round_seconds);
  if (second.tally.snapshot_source) tally.offer(*second.tally.snapshot_source);
  tally.saving += second.tally.saving;
  if (second.evidence)
    first.evidence = merge(first.evidence.value_or(ByApproach<Evidence>()), *second.evidence);
  if (!second.clauses.clauses.empty()) {
    first.clauses = merge(first.clauses, second.clauses, literal_budget(tally.ranks, tally.volume));
  }
  first.cases.take_in(second.cases);
  sort_distinct(first.cases.cases);
  first.elites = merge(std::move(second.elites), std::move(first.elites));
  first.subtrees = merge(std::move(first.subtrees), std::move(second.subtrees));
  first.models.append(std::move(second.models));
  if (!first.restriction) first.restriction = std::move(second.restriction);
  first.warnings.merge(second.warnings);
  bound_warnings(first.warnings);
  if (second.verdict && (!first.verdict || second.verdict->winner < first.verdict->winner)) {
    first.verdict = std::move(second.verdict);
  }
  return first;
}

TimeSpent::TimeSpent(const FinalReport& all) : exchange(all.traffic.seconds) {
  for (const EngineReport& engine : all.engines) {
    search += engine.seconds - engine.simplifying_seconds;
    simplification += engine.simplifying_seconds;
  }
}

void accumulate(std::vector<uint64_t>& sums, std::span<const uint64_t> counts) {
  sums.resize(std::max(sums.size(), counts.size()));
  for (size_t i = 0; i < counts.size(); ++i) sums[i] += counts[i];
}

void add_refuted(FinalReport& report, SubtreeNews news) {
  for (OwnedCube& refuted : news.refuted) report.refuted.push_back(std::move(refuted.cube));
  std::ranges::move(news.partial_cubes, std::back_inserter(report.refuted));
}

FinalReport merge(FinalReport first, FinalReport second) {
  accumulate(first.falsifications, second.falsifications);
  std::ranges::move(second.refuted, std::back_inserter(first.refuted));
  bound_cubes(first.refuted);
  first.warnings.merge(second.warnings);
  bound_warnings(first.warnings);
  std::ranges::move(second.engines, std::back_inserter(first.engines));
  std::ranges::sort(first.engines, {}, &EngineReport::id);
  bound_lists(first.engines);
  std::ranges::move(second.hosts, std::back_inserter(first.hosts));
  sort_distinct(first.hosts);
  const auto merit = [](const Elite& elite) { return std::pair(elite.falsified, elite.origin); };
  if (second.best && (!first.best || merit(*second.best) < merit(*first.best))) {
    first.best = std::move(second.best);
  }
  // Every engine is reported once.
  assert(std::ranges::adjacent_find(first.engines, {}, &EngineReport::id) == first.engines.end());
  Traffic& traffic = first.traffic;
  traffic.messages += second.traffic.messages;
  traffic.bytes += second.traffic.bytes;
  traffic.rank_messages = std::max(traffic.rank_messages, second.traffic.rank_messages);
  traffic.rank_bytes = std::max(traffic.rank_bytes, second.traffic.rank_bytes);
  traffic.rank_seconds = std::max(traffic.rank_seconds, second.traffic.rank_seconds);
  traffic.seconds += second.traffic.seconds;
  std::ranges::move(second.timelines, std::back_inserter(first.timelines));
  first.stopped_at = std::max(first.stopped_at, second.stopped_at);
  first.peak_rank_bytes = std::max(first.peak_rank_bytes, second.peak_rank_bytes);
  return first;
}

}  // namespace posse
