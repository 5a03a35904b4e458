#include "api/statistics.hpp"

#include "session/solver_counts.hpp"

namespace posse {

Statistics statistics_of(const Driver& driver) {
  const RunResult& result = driver.result();
  Statistics statistics{.seconds = driver.elapsed(),
                        .best_falsified = driver.best_falsified().value_or(0),
                        .rounds = result.progress.rounds,
                        .clauses_shared = result.progress.clauses_shared,
                        .subtrees_refuted = result.progress.subtrees_refuted};
  const EngineReport* winner = winner_of(result);
  for (const EngineReport& engine : result.ranks.engines) {
    EngineStatistics entry{.rank = static_cast<int>(engine.id.rank),
                           .name = engine.name,
                           .won = &engine == winner,
                           .seconds = engine.seconds};
    for (const CounterField& field : kCounterFields)
      entry.counters.emplace(field.name, engine.counters.*field.member);
    const cdcl::Statistics solver = solver_counts(engine.counters);
    for (const cdcl::StatisticField& field : cdcl::kStatisticFields)
      entry.counters.emplace("cdcl." + std::string(field.name), solver.*field.member);
    statistics.engines.push_back(std::move(entry));
  }
  return statistics;
}

}  // namespace posse
