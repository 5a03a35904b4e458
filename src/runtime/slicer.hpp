#pragma once

// Gives the engines of one rank their slices, in turn, within the rank's memory.
//
// On a large formula a single step, such as building a table, can take seconds. There the slices
// run on a second thread, while the first waits for them and can still end the run on time. Only
// one of the two works at any moment.

#include "base/background.hpp"
#include "base/memory.hpp"
#include "planning/memory_watch.hpp"
#include "runtime/rank_engine.hpp"
#include "runtime/scheduler.hpp"

namespace posse {

class Slicer {
 public:
  Slicer(const Job& job, RankEngines& engines, const MemoryLimit& limit, bool allows_threads);
  Slicer(const Slicer&) = delete;
  Slicer& operator=(const Slicer&) = delete;
  ~Slicer();

  /// Whether no slice is under way, after waiting up to `seconds` for one to end.
  bool settle(double seconds);
  /// While a slice is under way: its engine's report from before. Nothing else of that seat may be
  /// touched.
  const EngineReport* busy_engine() const { return turn_ ? &turn_->before : nullptr; }
  /// The best assignment of the slices that have ended.
  const std::optional<Elite>& best() const { return best_; }
  void warn(std::string warning) { warnings_.insert(std::move(warning)); }
  std::set<std::string> take_warnings() { return std::exchange(warnings_, {}); }
  /// CPU time inside the engines, and that of the second thread.
  double engine_seconds() const { return engine_seconds_; }
  double background_seconds() const { return background_seconds_; }
  const MemoryLimit& limit() const { return limit_; }
  uint64_t memory_limit_bytes() const { return limit_.bytes; }

  // It must be settled for the rest.

  /// Whether any engine has something to do.
  bool runnable() const;
  /// Starts one engine for about `slice` ticks, or sheds one if memory is short.
  void run(Ticks slice);
  /// The same for this engine, out of turn.
  void run(RankEngine& seat, Ticks slice) { begin_turn({.seat = &seat}, slice); }
  /// The ticks used since the last call.
  Ticks take_ticks() { return std::exchange(ticks_, 0); }
  /// Set once an engine has an answer.
  const std::optional<Verdict>& verdict() const { return verdict_; }

 private:
  /// What is under way, and what it cost.
  struct Turn {
    RankEngine* seat = nullptr;
    /// With which it was chosen.
    double weight = 1;
    EngineReport before = {};
    Ticks ticks = 0;
    /// CPU seconds of search, without the appraisal that may follow.
    double seconds = 0;
    /// The same, or in a deterministic run their estimate from the ticks.
    double booked = 0;
    double background_seconds = 0;
  };

  /// Runs a slice, or without one sheds the engine.
  void begin_turn(Turn begun, std::optional<Ticks> slice);
  void work(Turn& turn, Ticks slice) const;
  void end_turn();
  /// True if it has begun a turn.
  bool relieve_memory();

  const Job& job_;
  RankEngines& engines_;
  bool aside_;  // whether the slices run on the second thread
  MemoryLimit limit_;
  MemoryWatch watch_;
  double next_watch_ = 0;
  Scheduler scheduler_;
  std::optional<Turn> turn_;
  Ticks ticks_ = 0;
  double engine_seconds_ = 0;
  double background_seconds_ = 0;
  std::optional<Elite> best_;
  std::optional<Verdict> verdict_;
  std::set<std::string> warnings_;
  Background background_;
};

}  // namespace posse
