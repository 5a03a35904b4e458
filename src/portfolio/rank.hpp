#pragma once

// The rank loop: run a slice, poll the transport, repeat.
//
// In each round a rank merges its children's digests with its own and sends the result up; rank 0
// answers with a bulletin, which starts the next round. The search goes on meanwhile. In a
// deterministic run a rank makes its digest after a fixed number of ticks, and takes the bulletin
// after another, waiting for it if need be, so that nothing depends on timing.
//
// A verdict goes up at once, and the proof follows if one is wanted. Then Stop comes down, and a
// Farewell with the reports goes up. Those two are the last messages on each edge, so nothing is
// left in flight.

#include "portfolio/crew.hpp"
#include "portfolio/proof_relay.hpp"

namespace posse {

/// Whole only on rank 0.
struct RunResult {
  Verdict verdict;
  Farewell ranks;
  Progress progress;
  /// Whether the observer was given a whole proof; if not, why, unless it gave up itself.
  bool proved = false;
  std::string proof_fault;
  uint64_t memory_limit_bytes = 0;
};

class Rank {
 public:
  enum class Activity { Worked, Waiting, Done };

  Rank(const Job& job, Transport& transport, Observer& observer, const Host& host = {});

  /// Does a little of whatever is due. It never waits for another rank.
  Activity step();
  /// Steps until done, and sleeps while there is nothing to do.
  void run();
  const RunResult& result() const { return result_; }

 private:
  enum class Phase {
    Searching,
    Halted,    // has sent a verdict up
    Proving,   // passes on the proof
    Stopping,  // waits for its children's farewells
    Closing,
  };

  bool receive();
  void handle(uint32_t from, Digest digest);
  void handle(uint32_t from, Bulletin bulletin);
  void handle(uint32_t from, Verdict verdict);
  void handle(uint32_t from, ProofRequest request);
  void handle(uint32_t from, ProofBatch batch);
  void handle(uint32_t from, const Stop& stop);
  void handle(uint32_t from, Farewell farewell);

  bool search();
  /// Takes the round's next steps. False if none was due.
  bool exchange();
  /// In a deterministic run, the work before the digest or, after that, before the bulletin.
  Ticks ticks_left() const;
  bool time_is_up() const;
  void gather();
  void send_digest();
  void conclude_round(Digest digest);
  void begin_round(const Bulletin& bulletin);
  void warn(const std::set<std::string>& warnings);

  void enter(Phase phase);
  void announce(Verdict verdict);
  bool prove();
  void stop(bool wants_best);
  void say_farewell();
  bool ends_with_checkpoint() const;
  double busy_seconds() const { return own_seconds_ + crew_.background_seconds(); }

  const Job& job_;
  Observer& observer_;
  Links links_;
  std::unique_ptr<ProofLog> proof_;
  Crew crew_;
  std::optional<Coordinator> coordinator_;  // on rank 0
  std::optional<ProofRelay> relay_;

  Phase phase_ = Phase::Searching;
  Pace pace_;
  double round_began_;
  Ticks round_ticks_ = 0;
  bool gathered_ = false;
  std::optional<Digest> own_digest_;  // until the children's have come
  std::optional<Bulletin> arrived_;   // until the crew can take it
  std::vector<std::optional<Digest>> child_digests_;
  std::set<std::string> warned_;

  double own_seconds_ = 0;     // this thread's CPU time in the steps that did something
  double simulated_wait_ = 0;  // for bulletins, if each rank had a core of its own
  double stopped_at_ = 0;
  RunResult result_;
};

}  // namespace posse
