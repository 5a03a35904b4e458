#pragma once

// Rank 0's owner of saving. It holds the Checkpoint of one epoch, from the value that the epoch
// began with to the one that it leaves, and decides when the ranks' Savers bring it up to date.
//
// A save during the search takes four steps, and the rounds go on through all of them:
//
// 1. A bulletin asks the CDCL engine with the most conflicts for a snapshot.
// 2. Once a digest says that it has made one, the next bulletin has every rank cut its proof log.
// 3. The snapshot, and the steps before the cuts, stream up the tree of ranks.
// 4. A second thread writes the checkpoint. It says how many steps count, so the previous one holds
//    until then.
//
// An epoch ends with step 1, a closing round, and a last save.

#include "base/background.hpp"
#include "exchange/archive.hpp"
#include "exchange/proof_numbers.hpp"
#include "proof/dense_variables.hpp"
#include "runtime/observer.hpp"
#include "runtime/snapshot_receiver.hpp"
#include "runtime/storage.hpp"

namespace posse {

constexpr const char* kNoRoomForSnapshot =
    "memory is short: the checkpoint keeps an earlier state of CDCL, or none (see --memory-limit)";

class Checkpointer {
 public:
  /// `job` begins from `start`, on so many `ranks`.
  Checkpointer(Checkpoint start, const Job& job, uint32_t ranks, Storage& storage,
               Observer& observer, bool allows_threads);

  /// After the round that had the pace `ended`. It may add its orders to the next `bulletin`.
  void on_round(const Tally& tally, const Pace& ended, const Coordinator& coordinator,
                Bulletin& bulletin);
  void on_partial_cubes(std::vector<Cube> cubes) { archive_.set_partial_cubes(std::move(cubes)); }

  /// The first one ends the epoch.
  void on_restriction(Restriction restriction) {
    if (!restriction_) restriction_ = std::move(restriction);
  }

  // What the Savers bring.

  void on_part(SavedPart part);
  void on_piece(const SnapshotPiece& piece);
  void on_own_snapshot(uint64_t number, Snapshot snapshot);

  // The end of the epoch.

  /// Whether a last save must follow `verdict`.
  bool saves_after(const Verdict& verdict) const;
  /// What is known without the other ranks, one of which may be lost.
  void write_at_once(const Coordinator& coordinator);
  bool is_collecting() const {
    return stage_ == Stage::Collecting || stage_ == Stage::CollectingLast;
  }
  /// No other save may be collecting.
  SaveRequest begin_last(const Verdict& verdict);
  bool has_collected_last() const { return stage_ == Stage::Collected; }
  /// After UNSAT, when the steps that have come imply the empty clause.
  void write_refutation();
  /// With the reports of all ranks. Returns when nothing is being written any more.
  void on_end(const Verdict& verdict, const Coordinator& coordinator, const FinalReport& all);

  /// After that: what the epoch leaves, and why the last save failed, if it did. Then the value
  /// lacks steps of its proof.
  Checkpoint take_value() { return std::move(value_); }
  /// It is no part of that value yet. Its copies have the numbers of the saved steps.
  std::optional<Restriction> take_restriction();
  const std::string& last_fault() const { return last_fault_; }

 private:
  enum class Stage { Idle, AwaitingSnapshot, Collecting, CollectingLast, Collected };

  /// What rank 0 itself has learned from the rounds.
  struct Gains {
    Handover state;
    /// A proof needs these before it has all outside the open cubes refuted.
    std::vector<Cube> joins = {};
  };
  struct Write {
    Checkpoint checkpoint;
    std::string fault;
  };

  void pace_saves(const Tally& tally, const Pace& ended, const Coordinator& coordinator,
                  Bulletin& bulletin);
  void prepare_to_close(const Tally& tally, const Pace& ended, Bulletin& bulletin);
  SaveRequest begin_collecting(Stage stage);
  void end_collecting_if_whole();
  void keep_snapshot(std::optional<Snapshot> snapshot);
  void add_steps(std::string_view steps);
  Var saved_number(Var var) { return numbers_.in_saved_steps(dense_(Lit(var, true)).var()); }
  Gains gains(const Coordinator& coordinator, const FinalReport& all = {}) const;
  void begin_writing(Gains gains);
  /// Unless it `waits`, only if the second thread is done.
  void end_writing(bool waits);

  Storage& storage_;
  Observer& observer_;
  /// Whether it also saves during the search and when the run ends, and not only between epochs.
  bool keeps_checkpoints_;
  bool writes_aside_;
  size_t longest_cube_;
  Checkpoint value_;
  Archive archive_;

  Stage stage_ = Stage::Idle;
  bool ends_epoch_ = false;
  std::optional<Restriction> restriction_;
  std::optional<EngineId> snapshot_engine_;
  double waited_ = 0;
  /// Whether the last save went ahead without the snapshot that it had asked for.
  bool snapshot_is_late_ = false;

  // The save under way.
  uint64_t save_ = 0;
  Gains gains_;
  /// Set once all steps have come: the snapshot that belongs to them.
  std::optional<uint64_t> awaited_snapshot_;
  SnapshotReceiver receiver_;
  std::string fault_;

  // The proof.
  Var input_variables_;
  /// Numbers this epoch's new variables after those of the saved steps.
  DenseVariables dense_;
  ProofNumbers numbers_;
  std::string renamed_;

  /// What the last checkpoint that was stored counts on.
  std::optional<ProofMark> stored_mark_;
  std::string last_fault_;

  std::optional<Write> write_;
  Background writer_;
};

}  // namespace posse
