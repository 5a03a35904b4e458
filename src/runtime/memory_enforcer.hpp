#pragma once

#include "base/memory.hpp"
#include "planning/memory_watch.hpp"
#include "runtime/rank_engine.hpp"

namespace posse {

/// Holds a rank's engines to its memory limit. No slice may be under way.
class MemoryEnforcer {
 public:
  /// What it does is told in `warnings`.
  MemoryEnforcer(RankEngines& engines, const MemoryLimit& limit, std::set<std::string>& warnings);

  const MemoryLimit& limit() const { return limit_; }

  /// Looks at the memory if that is due, and may have the engines drop learned clauses or keep
  /// more. Returns the engine that must be shed, or null.
  RankEngine* relieve();
  /// On the thread of the slices: stops the engine, and frees what it holds.
  static void shed(RankEngine& engine);
  /// After that. True if the run should end as out of memory.
  bool on_shed(const RankEngine& engine);
  /// Restarts the engines that were stopped, if their Comeback is due.
  void readmit();

 private:
  void warn(std::string_view what);

  RankEngines& engines_;
  MemoryLimit limit_;
  std::set<std::string>& warnings_;
  MemoryWatch watch_;
  std::vector<Comeback> comebacks_;  // by engine
  double began_;
  double next_look_ = 0;
  double next_readmission_ = 0;
};

}  // namespace posse
