// The rank loop: run a slice, poll the transport, repeat.
//
// In each round a rank merges its children's digests with its own and sends the result up; rank 0
// answers with a bulletin, which starts the next round. The search goes on meanwhile, unless the
// run is deterministic: then a round is a fixed number of ticks, and the rank waits for the
// bulletin, so that nothing depends on timing.
//
// A verdict goes up at once, Stop comes down, and a Farewell with the reports goes up. Those two
// are the last messages on each edge, so nothing is left in flight.
#pragma once

#include "portfolio/coordinator.hpp"
#include "portfolio/crew.hpp"
#include "portfolio/links.hpp"

namespace posse {

/// How a rank is watched and stopped from outside.
class Observer {
 public:
  virtual ~Observer() = default;

  /// Asked between slices on every rank. A reason ends the run as unknown.
  virtual std::optional<std::string> interruption() { return std::nullopt; }
  /// On rank 0, after each round.
  virtual void on_progress(const Progress& /*progress*/, const Cover& /*cover*/) {}
  /// On rank 0, once, as soon as the verdict is in and before the other ranks have reported.
  virtual void on_verdict(const Verdict& /*verdict*/) {}
  /// On every rank: a line for its log.
  virtual void on_event(const std::string& /*event*/) {}
};

/// Whole only on rank 0.
struct RunResult {
  Verdict verdict;
  Farewell ranks;
  Progress progress;
};

class Rank {
 public:
  enum class Activity { Worked, Waiting, Done };

  Rank(const Job& job, Transport& transport, Observer& observer);

  /// Does a little of whatever is due. It never blocks.
  Activity step();
  /// Steps until done, and sleeps while there is nothing to do.
  void run();

  const RunResult& result() const { return result_; }

 private:
  enum class Phase {
    Searching,
    Halted,    // has sent a verdict up
    Stopping,  // waits for its children's farewells
    Closing,
  };

  bool receive();
  void handle(uint32_t from, Digest digest);
  void handle(uint32_t from, const Bulletin& bulletin);
  void handle(uint32_t from, Verdict verdict);
  void handle(uint32_t from, const Stop& stop);
  void handle(uint32_t from, Farewell farewell);

  bool search();
  bool may_search() const;
  bool round_is_over() const;
  void finish_round();
  void begin_round(const Bulletin& bulletin);
  void announce(Verdict verdict);
  void stop(bool wants_best);

  const Job& job_;
  Observer& observer_;
  Links links_;
  Crew crew_;
  Coordinator coordinator_;  // used on rank 0
  Phase phase_ = Phase::Searching;

  Pace pace_;
  double round_began_;
  Ticks round_ticks_ = 0;

  bool digest_sent_ = false;
  std::vector<std::optional<Digest>> child_digests_;

  double busy_seconds_ = 0;  // CPU time in the steps that did something
  double seconds_at_last_digest_ = 0;
  RunResult result_;
};

}  // namespace posse
