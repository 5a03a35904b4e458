#pragma once

// A rank's part in a checkpoint. CDCL's snapshot, and the steps of the proof since the last
// checkpoint, come up the tree while the search goes on.
//
// Each rank cuts its log when the first request reaches it. Rank 0 sends no bulletin until all have
// done so, and so no step before a cut rests on a step after one. An edge has at most one request
// or part in flight, so their order cannot matter.

#include "runtime/links.hpp"
#include "runtime/slicer.hpp"

namespace posse {

class Saver {
 public:
  /// `log` may be null.
  Saver(Links& links, RankEngines& engines, Slicer& slicer, ProofLog* log)
      : links_(links), engines_(engines), slicer_(slicer), log_(log) {}

  /// Begins a save, unless one is under way.
  void on_request(const SaveRequest& request);
  void on_part(uint32_t from, SavedPart part);
  /// Does a little of what is due, and tells whether anything was.
  bool step();
  /// On rank 0: what has come of the last step.
  std::optional<SavedPart> take_part() { return std::exchange(whole_, std::nullopt); }

  bool is_busy() const { return merge_.has_value(); }
  bool has_begun_last() const { return request_.last; }
  /// On rank 0: whether some rank may not have cut its log yet.
  bool holds_rounds() const { return is_busy() && !all_cut_; }

 private:
  /// False if it has to wait, for a slice to end or for a snapshot.
  bool cut();
  /// Lets the keeper search until it can make a snapshot. True if there is no more to wait for.
  bool has_last_snapshot();
  bool settle();
  void consider(uint64_t number, std::optional<cdcl::Snapshot> snapshot);
  ProofBatch next_own();

  Links& links_;
  RankEngines& engines_;
  Slicer& slicer_;
  ProofLog* log_;

  SaveRequest request_;
  std::optional<ProofMerge> merge_;
  bool asked_ = false;
  bool cut_ = false;
  bool all_cut_ = false;
  /// Whether an engine has thrown, so that no snapshot is worth waiting for.
  bool has_crashed_ = false;
  SavedPart ending_;  // what goes with the last batch
  std::optional<SavedPart> whole_;
};

}  // namespace posse
