// The work of several epochs, or of all queries of a series, summed up in the shape of one run's
// result.
#pragma once

#include <map>

#include "runtime/rank_loop.hpp"

namespace posse {

class Totals {
 public:
  void begin_query();
  /// A run that lists models has no winner.
  void add_run(const RunResult& run, bool listing);

  /// The progress of a further run, with that of the earlier ones added.
  Progress continued(Progress later) const;

  /// Of the engine that has won this query's run.
  const std::string& winner_name() const { return std::get<1>(winner_.value()); }
  /// `solo` is the work of rank 0's own tries, if it can make any.
  RunResult result(const EngineReport* solo) const;

 private:
  /// A plan can change with the formula, so an engine is known by its rank, its name, and its place
  /// among that rank's engines of the name.
  using Key = std::tuple<uint32_t, std::string, uint32_t>;

  std::map<Key, EngineReport> engines_;
  std::optional<Key> winner_;
  RunResult sum_;
};

}  // namespace posse
