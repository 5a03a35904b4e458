// The work of several epochs, or of all queries of a series, summed up in the shape of one run's
// result.
#pragma once

#include <map>

#include "runtime/rank_loop.hpp"

namespace posse {

class Totals {
 public:
  /// A plan can change with the formula, so an engine is known by its rank, its name, and its place
  /// among that rank's engines of the name. Its id in the result shifts as runs bring more engines.
  using Key = std::tuple<uint32_t, std::string, uint32_t>;
  /// What belongs to one query, and is not summed.
  struct Credit {
    std::optional<Key> winner;
    std::optional<Elite> best;
  };

  void begin_query() { credit_ = {}; }
  /// A run that lists models has no winner.
  void add_run(const RunResult& run, bool listing);
  /// All ranks have waited for rank 0, which took so much CPU time and so much by estimate.
  void add_pause(double seconds, double work_seconds) {
    sum_.progress.critical_path_seconds += seconds;
    sum_.progress.work_seconds += work_seconds;
  }

  /// The progress of a further run, with that of the earlier ones added.
  Progress continued(Progress later) const;

  /// Of the engine that has won this query's run.
  const std::string& winner_name() const { return std::get<1>(credit_.winner.value()); }
  /// That of this query. `solo` is the work of rank 0's own tries, if it can make any.
  Credit credit(const EngineReport* solo = nullptr) const;
  /// With the winner and the best assignment of the `deciding` query.
  RunResult result(Credit deciding, const EngineReport* solo = nullptr) const;

 private:
  static Key key_of_solo(const EngineReport& solo) { return {0, solo.name, 0}; }

  std::map<Key, EngineReport> engines_;
  Credit credit_;
  RunResult sum_;
};

}  // namespace posse
