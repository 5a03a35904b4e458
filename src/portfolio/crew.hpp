#pragma once

#include "engine/runner.hpp"
#include "exchange/messages.hpp"
#include "portfolio/plan.hpp"
#include "portfolio/scheduler.hpp"

namespace posse {

/// The engines of one rank: it runs them in turn, and stands between them and the exchange.
class Crew {
 public:
  Crew(const Job& job, uint32_t rank, std::vector<Slot> slots);

  /// Whether any engine has something to do.
  bool runnable() const;
  /// Runs one engine for about `slice` ticks, and returns the ticks that it used.
  Ticks run(Ticks slice);
  /// Set once an engine has an answer.
  const std::optional<Verdict>& verdict() const { return verdict_; }

  /// What the engines have to tell. Clauses and assignments go only if `share`.
  Digest gather(bool share);
  void deliver(const Bulletin& bulletin);

  /// The best assignment of any engine so far.
  std::optional<Elite> best();
  std::vector<EngineReport> reports() const;
  std::vector<uint64_t> falsifications() const;
  /// CPU time inside the engines.
  double seconds() const;

 private:
  struct Member {
    EngineId id;
    Slot slot;
    std::unique_ptr<Runner> runner;
    double seconds = 0;
    Ticks next_appraisal = 0;
  };

  std::optional<size_t> next_member();
  static void stamp_trace(Member& member, double seconds, uint64_t flips_before);
  static double weight(const Member& member);
  /// Counts the input clauses that the engine's new best assignment leaves false.
  std::optional<Elite> appraise(Member& member);
  void gather_shared(Member& member, Digest& digest);
  static void gather_subtrees(Member& member, SubtreeNews& news);
  void deliver_elites(const std::vector<Elite>& fresh);

  const Job& job_;
  uint32_t rank_;
  std::vector<Member> members_;
  Scheduler scheduler_;
  std::vector<Elite> elites_;
  std::optional<Elite> best_;
  std::optional<Verdict> verdict_;
};

}  // namespace posse
