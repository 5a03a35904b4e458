#pragma once

// The engines of one rank, which take turns.
//
// On a large formula a single step, such as building a table, can
// take seconds. There the slices run on a second thread, while the first waits for them and can
// still end the run on time. Only one of the two works at any moment.

#include "base/background.hpp"
#include "base/host.hpp"
#include "portfolio/member.hpp"
#include "portfolio/memory_watch.hpp"
#include "portfolio/scheduler.hpp"

namespace posse {

class Crew {
 public:
  Crew(const Job& job, uint32_t rank, std::vector<Slot> slots, const Host& host, ProofLog* proof);
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew();

  /// Whether no slice is under way, after waiting up to `seconds` for one to end.
  bool settle(double seconds);
  /// The part of the last message that the engines give. It can be called during a slice.
  Farewell close(bool wants_best);
  /// CPU time inside the engines, and that of the second thread.
  double engine_seconds() const { return engine_seconds_; }
  double background_seconds() const { return background_seconds_; }
  uint64_t memory_limit_bytes() const { return limit_.bytes; }

  // The crew must be settled for the rest.

  /// Whether any engine has something to do.
  bool runnable() const;
  /// The length of a slice that hides the cost of starting one.
  double longest_slice() const;
  /// Starts one engine for about `slice` ticks, or sheds one if memory is short.
  void run(Ticks slice);
  /// The ticks used since the last call.
  Ticks take_ticks() { return std::exchange(ticks_, 0); }
  /// Set once an engine has an answer.
  const std::optional<Verdict>& verdict() const { return verdict_; }

  Digest gather(const Pace& pace);
  void deliver(const Bulletin& bulletin);

 private:
  struct Seat {
    std::unique_ptr<Member> member;
    /// Whether it runs on the second thread.
    bool aside;
  };

  /// What is under way, and what came of it.
  struct Turn {
    size_t seat = 0;
    EngineReport before;
    Member::Work work;
    double background_seconds = 0;
  };

  Member& member(size_t seat) const { return *seats_[seat].member; }
  std::optional<size_t> next_seat();
  /// Runs a slice, or without one sheds the engine.
  void begin_turn(size_t seat, std::optional<Ticks> slice);
  void end_turn();
  /// True if it has begun a turn.
  bool relieve_memory();
  void deliver_elites(const std::vector<Elite>& fresh);

  const Job& job_;
  bool allows_threads_;
  MemoryLimit limit_;
  MemoryWatch watch_;
  double next_watch_ = 0;
  std::vector<Seat> seats_;
  Scheduler scheduler_;
  std::optional<Turn> turn_;
  Ticks ticks_ = 0;
  double engine_seconds_ = 0;
  double background_seconds_ = 0;
  std::vector<Elite> elites_;
  std::optional<Elite> best_;
  std::optional<Verdict> verdict_;
  std::set<std::string> warnings_;
  Background background_;
};

}  // namespace posse
