#include "driver/totals.hpp"

#include "base/distinct.hpp"
#include "base/host.hpp"
#include "session/solver_counts.hpp"

namespace posse {
namespace {

/// The options and the lists are those of the later report.
void add_report(EngineReport& sum, EngineReport later) {
  later.seconds += sum.seconds;
  later.simplifying_seconds += sum.simplifying_seconds;
  later.shed = later.shed || sum.shed;
  for (const CounterField& field : kCounterFields)
    later.counters.*field.member += sum.counters.*field.member;
  const cdcl::Statistics more = solver_counts(later.counters);
  later.counters.inner = std::move(sum.counters.inner);
  add_solver_counts(later.counters, {}, more);
  sum = std::move(later);
}

void add_traffic(Traffic& sum, const Traffic& more) {
  sum.messages += more.messages;
  sum.bytes += more.bytes;
  sum.rank_messages += more.rank_messages;
  sum.rank_bytes += more.rank_bytes;
  sum.rank_seconds += more.rank_seconds;
  sum.seconds += more.seconds;
}

/// A simulated one begins at the moment `simulated`.
void add_timeline(std::vector<Timeline>& sums, const Timeline& later, double simulated) {
  sums.resize(std::max<size_t>(sums.size(), later.rank + 1));
  Timeline& sum = sums[later.rank];
  if (sum.cells.empty())
    sum = {.rank = later.rank, .began_at = later.began_at, .most_cells = later.most_cells};
  sum.append(later, later.began_at ? *later.began_at - sum.began_at.value() : simulated);
}

}  // namespace

Progress Totals::continued(Progress later) const {
  const Progress& earlier = sum_.progress;
  later.rounds += earlier.rounds;
  later.flips += earlier.flips;
  later.conflicts += earlier.conflicts;
  later.subtrees_refuted += earlier.subtrees_refuted;
  later.clauses_shared += earlier.clauses_shared;
  later.clauses_repeated += earlier.clauses_repeated;
  later.critical_path_seconds += earlier.critical_path_seconds;
  later.work_seconds += earlier.work_seconds;
  if (later.mixes.empty()) later.mixes = earlier.mixes;
  return later;
}

void Totals::add_run(const RunResult& run, bool listing) {
  std::map<std::pair<uint32_t, std::string>, uint32_t> places;
  for (const EngineReport& engine : run.ranks.engines) {
    const Key key{engine.id.rank, engine.name, places[{engine.id.rank, engine.name}]++};
    add_report(engines_[key], engine);
    if (!listing && engine.id == run.verdict.winner) credit_.winner = key;
  }
  for (const Timeline& timeline : run.ranks.timelines)
    add_timeline(sum_.ranks.timelines, timeline, sum_.progress.critical_path_seconds);
  sum_.progress = continued(run.progress);
  add_traffic(sum_.ranks.traffic, run.ranks.traffic);
  std::ranges::copy(run.ranks.hosts, std::back_inserter(sum_.ranks.hosts));
  sort_distinct(sum_.ranks.hosts);
  accumulate(sum_.ranks.falsifications, run.ranks.falsifications);
  sum_.ranks.peak_rank_bytes = std::max(sum_.ranks.peak_rank_bytes, run.ranks.peak_rank_bytes);
  sum_.ranks.stopped_at = run.ranks.stopped_at;
  sum_.verdict.reached_at = run.verdict.reached_at;
  sum_.memory_limit_bytes = run.memory_limit_bytes;
  if (!listing) credit_.best = run.ranks.best;
}

Totals::Credit Totals::credit(const EngineReport* solo) const {
  if (credit_.winner || solo == nullptr) return credit_;
  return {key_of_solo(*solo), credit_.best};
}

RunResult Totals::result(Credit deciding, const EngineReport* solo) const {
  RunResult result = sum_;
  result.ranks.best = std::move(deciding.best);
  std::map<Key, EngineReport> engines = engines_;
  if (solo != nullptr) {
    add_report(engines[key_of_solo(*solo)], *solo);
    result.progress.critical_path_seconds += solo->seconds;
  }
  // Without a winner it is the id of no engine.
  result.verdict.winner = {EngineId::kEarlierRun, 0};
  std::map<uint32_t, uint32_t> slots;
  for (auto& [key, engine] : engines) {
    engine.id = {std::get<0>(key), slots[std::get<0>(key)]++};
    if (key == deciding.winner) result.verdict.winner = engine.id;
    result.ranks.engines.push_back(std::move(engine));
  }
  if (result.ranks.hosts.empty()) result.ranks.hosts = {host_name()};
  result.ranks.peak_rank_bytes = std::max(result.ranks.peak_rank_bytes, peak_resident_bytes());
  return result;
}

}  // namespace posse
