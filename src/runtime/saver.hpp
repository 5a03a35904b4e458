#pragma once

// Each rank's owner of saving. It cuts the rank's proof log, and sends the steps before the cut and
// any new snapshot up the tree of ranks while the search goes on.
//
// The cut lies after the rank's last digest, and before it takes the bulletin that orders the save.
// So all that a saved step rests on, and all that rank 0 knows, lies before some rank's cut.
// An edge has at most one request or part in flight, so their order cannot matter.

#include "runtime/checkpointer.hpp"
#include "runtime/links.hpp"
#include "runtime/slicer.hpp"

namespace posse {

class Saver {
 public:
  /// `log` may be null. On rank 0 all goes to `checkpointer`, and not up.
  Saver(Links& links, RankEngines& engines, Slicer& slicer, ProofLog* log,
        Checkpointer* checkpointer)
      : links_(links), engines_(engines), slicer_(slicer), log_(log), checkpointer_(checkpointer) {}

  /// Does nothing if it has begun that save already: the bulletin and the parent's request may come
  /// in either order.
  void begin(const SaveRequest& request);
  void on_request(const SaveRequest& request);
  void on_part(uint32_t from, SavedPart part);
  void on_piece(SnapshotPiece piece);
  /// Does a little of what is due, and tells whether anything was.
  bool step();

  bool owes_a_cut() const { return stage_ == Stage::Cutting; }

 private:
  enum class Stage { Idle, Cutting, Sending };

  struct Outgoing {
    uint64_t number;
    std::unique_ptr<FlatView> snapshot;
    uint64_t sent = 0;
  };

  /// False if it has to wait, for a slice to end or for a snapshot.
  bool cut();
  /// Lets `engine` search until it can make a snapshot. True if there is no more to wait for.
  bool has_last_snapshot(RankEngine& engine);
  /// Whether no slice is under way after `action`. What an engine throws fails the save.
  bool settle(const std::function<void()>& action = {});
  void take_snapshot(SnapshotOutbox& outbox);
  ProofBatch next_own_steps();
  bool send_steps();
  bool send_pieces();

  Links& links_;
  RankEngines& engines_;
  Slicer& slicer_;
  ProofLog* log_;
  Checkpointer* checkpointer_;

  Stage stage_ = Stage::Idle;
  SaveRequest request_;
  std::optional<ProofMerge> merge_;
  /// Whether the parent waits for a part.
  bool is_asked_ = false;
  /// What goes with the last batch.
  SavedPart ending_;
  std::optional<Outgoing> outgoing_;
};

}  // namespace posse
