#pragma once

#include "base/memory.hpp"
#include "engine/runner.hpp"
#include "exchange/messages.hpp"
#include "portfolio/job.hpp"
#include "portfolio/plan.hpp"

namespace posse {

/// One engine of a rank, with its accounts and its end of the exchange.
class Member {
 public:
  /// What one slice cost.
  struct Work {
    Ticks ticks = 0;
    /// CPU seconds of search, without the appraisal that may follow.
    double seconds = 0;
    /// The same, or in a deterministic run their estimate from the ticks.
    double booked = 0;
  };

  Member(const Job& job, EngineId id, Slot slot, ProofLog* proof);

  EngineId id() const { return id_; }
  const Slot& slot() const { return slot_; }
  bool runnable() const { return runner_.runnable(); }
  bool alive() const { return runner_.outcome() != Outcome::Exhausted; }
  bool was_shed() const { return shed_; }
  /// Whether its next slice must run on the thread of its last.
  bool pinned() const { return runner_.context().meter.fiber()->pinned(); }
  /// Its claim on the rank's time.
  double weight() const;

  /// Searches for about `slice` ticks. An engine that would break `limit` is shed.
  Work work(Ticks slice, const MemoryLimit& limit);
  /// Takes its answer, if it has one.
  std::optional<Verdict> take_verdict();

  /// Asks it to drop its learned clauses. False if it has none.
  bool forget();
  bool forgetting() const { return alive() && runner_.context().must_forget; }
  /// Stops it for good, and frees its memory.
  void shed();

  /// Adds what it has to tell.
  void gather(const Pace& pace, Digest& digest);
  void deliver(const Bulletin& bulletin);
  void set_elites(std::vector<std::shared_ptr<const Assignment>> elites);

  /// Counts the input clauses that the engine's new best assignment leaves false.
  void appraise();
  const std::optional<Elite>& best() const { return best_; }

  /// Without `whole`, it leaves out the lists, which may be long.
  EngineReport report(bool whole) const;
  /// Adds the counts and the refuted cubes that no digest has carried.
  void close(Farewell& farewell);

 private:
  void gather_subtrees(bool survey, SubtreeNews& news);
  void stamp_trace(double seconds, uint64_t flips_before);

  const Job& job_;
  EngineId id_;
  Slot slot_;
  Runner runner_;
  double seconds_ = 0;
  bool shed_ = false;
  Ticks next_appraisal_ = 0;
  std::optional<Elite> best_;
  std::optional<Elite> unshared_;
};

}  // namespace posse
