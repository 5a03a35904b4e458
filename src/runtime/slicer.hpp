#pragma once

#include "runtime/engine_picker.hpp"
#include "runtime/memory_enforcer.hpp"
#include "runtime/slice_thread.hpp"

namespace posse {

/// Runs the engines of one rank a slice at a time, and keeps the accounts.
class Slicer {
 public:
  /// It adds each slice to the `timeline`, if there is one.
  Slicer(const Job& job, RankEngines& engines, const MemoryLimit& limit, bool allows_threads,
         Timeline* timeline = nullptr);
  Slicer(const Slicer&) = delete;
  Slicer& operator=(const Slicer&) = delete;
  ~Slicer();

  /// Whether no slice is under way, after waiting up to `seconds` for one to end.
  bool settle(double seconds);
  /// While a slice is under way: its engine's report from before. Nothing else of that engine may
  /// be touched.
  const EngineReport* busy_engine() const { return turn_ ? &turn_->before : nullptr; }
  /// The best assignment of the slices that have ended.
  const std::optional<Elite>& best() const { return best_; }
  void warn(std::string warning) { warnings_.insert(std::move(warning)); }
  std::set<std::string> take_warnings() { return std::exchange(warnings_, {}); }
  /// CPU time inside the engines, and that of the second thread.
  double engine_seconds() const { return engine_seconds_; }
  double background_seconds() const { return thread_.seconds(); }
  const MemoryLimit& limit() const { return memory_.limit(); }

  // It must be settled for the rest.

  /// Whether any engine has something to do.
  bool runnable() const;
  /// Starts one engine for about `slice` ticks, or sheds one if memory is short.
  void run(Ticks slice);
  /// The same for this engine, out of turn.
  void run(RankEngine& engine, Ticks slice) { begin_turn({&engine}, slice); }
  /// Lets an engine that was stopped for lack of memory begin anew, if that is due.
  void readmit() { memory_.readmit(); }
  /// The engines' time so far: CPU seconds, or in a deterministic run their estimate from ticks.
  double booked_seconds() const { return picker_.elapsed(); }
  /// The ticks used since the last call.
  Ticks take_ticks() { return std::exchange(ticks_, 0); }
  /// Set once an engine has an answer.
  const std::optional<Verdict>& verdict() const { return verdict_; }

 private:
  /// What is under way, and what it cost.
  struct Turn {
    EnginePicker::Pick pick;
    EngineReport before = {};
    Ticks ticks = 0;
    /// CPU seconds of search, without the appraisal that may follow.
    double seconds = 0;
    /// The same, or in a deterministic run their estimate from the ticks.
    double booked = 0;
    /// Why the engine was stopped for good, if it was.
    std::string hindrance = {};
  };

  /// Runs a slice, or without one sheds the engine.
  void begin_turn(EnginePicker::Pick pick, std::optional<Ticks> slice);
  void work(Turn& turn, Ticks slice) const;
  void end_turn();

  const Job& job_;
  RankEngines& engines_;
  Timeline* timeline_;
  std::set<std::string> warnings_;
  EnginePicker picker_;
  MemoryEnforcer memory_;
  std::optional<Turn> turn_;
  Ticks ticks_ = 0;
  double engine_seconds_ = 0;
  std::optional<Elite> best_;
  std::optional<Verdict> verdict_;
  SliceThread thread_;
};

}  // namespace posse
