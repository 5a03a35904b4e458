#pragma once

// The loop of a rank for one epoch: run a slice, look for messages, repeat. It keeps the phases,
// and leaves the work of each to others.
//
// A verdict goes up at once. The last save and the proof follow if they are wanted, in this
// order, so that a later run can finish the proof. Then Stop comes down, and a FinalReport with the
// reports goes up. Those two are the last messages on each edge, so nothing is left in flight.

#include "exchange/saved_proof.hpp"
#include "planning/host_plan.hpp"
#include "runtime/leader.hpp"
#include "runtime/proof_relay.hpp"
#include "runtime/rounds.hpp"
#include "runtime/saver.hpp"

namespace posse {

/// Whole only on rank 0. The others know from `verdict.end` whether another epoch follows.
struct RunResult {
  Verdict verdict;
  FinalReport ranks;
  Progress progress;
  /// Whether the observer was given a whole proof; if not, why, unless it gave up itself.
  bool proved = false;
  std::string proof_fault;
  uint64_t memory_limit_bytes = 0;
};

/// What a loop uses until it is destroyed, and does not own. Each may be null.
struct Borrowed {
  /// In a series, this rank's.
  Residents* residents = nullptr;
  /// On rank 0, if anything is to be saved or the epoch may have a successor.
  Checkpointer* checkpointer = nullptr;
  /// On rank 0, if the proof goes on from saved steps.
  SavedProof* saved_proof = nullptr;
};

class RankLoop {
 public:
  enum class Activity { Worked, Waiting, Done };

  RankLoop(const Job& job, Transport& transport, Observer& observer, const Host& host = {},
           const Borrowed& borrowed = {});

  /// Does a little of whatever is due. It never waits for another rank.
  Activity step();
  /// Steps until done, and sleeps while there is nothing to do.
  void run();
  RunResult& result() { return result_; }

 private:
  enum class Phase {
    Searching,
    Halted,    // has sent a verdict up
    Saving,    // passes on the last save
    Proving,   // passes on the proof
    Stopping,  // waits for its children's final reports
    Closing,
  };

  RankLoop(const Job& job, Transport& transport, Observer& observer, const HostPlan& plan,
           bool allows_threads, const Borrowed& borrowed);

  void resume_proof(SavedProof* saved);
  /// For a job whose checkpoint has the answer already.
  void repeat_refutation();
  bool receive();
  void handle(uint32_t from, Digest digest);
  void handle(uint32_t from, Bulletin bulletin);
  void handle(uint32_t from, Verdict verdict);
  void handle(uint32_t from, const SaveRequest& request);
  void handle(uint32_t from, SavedPart part);
  void handle(uint32_t from, SnapshotPiece piece);
  void handle(uint32_t from, ProofRequest request);
  void handle(uint32_t from, ProofNeeds needs);
  void handle(uint32_t from, ProofBatch batch);
  void handle(uint32_t from, const Stop& order);
  void handle(uint32_t from, FinalReport report);

  // One step of each phase, and the ways from one to the next.
  bool search();
  void take_bulletin(Bulletin bulletin);
  void answer_round(Digest digest);
  void announce(Verdict verdict);
  bool save();
  bool prove();
  void stop(const Stop& order);
  void send_report();
  void enter(Phase phase);

  /// Brings the timeline up to now. The slicer adds the engines' time.
  void note_time();

  bool wants_proof() const { return proof_ && result_.verdict.status == Status::Unsatisfiable; }
  double busy_seconds() const { return own_seconds_ + slicer_.background_seconds(); }
  double exchange_seconds() const {
    return std::max(0.0, busy_seconds() - slicer_.engine_seconds());
  }

  const Job& job_;
  Observer& observer_;
  Checkpointer* checkpointer_;
  Links links_;
  std::unique_ptr<ProofLog> proof_;
  RankEngines engines_;
  std::optional<Timeline> timeline_;
  Slicer slicer_;
  Router router_;
  Rounds rounds_;
  Saver saver_;
  std::optional<Leader> leader_;  // on rank 0
  std::optional<ProofRelay> relay_;

  Phase phase_ = Phase::Searching;
  double own_seconds_ = 0;  // this thread's CPU time in the steps that did something
  double noted_exchange_seconds_ = 0;
  double began_ = wall_seconds();
  double stopped_at_ = 0;
  RunResult result_;
};

}  // namespace posse
