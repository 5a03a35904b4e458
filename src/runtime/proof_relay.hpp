#pragma once

#include "proof/dense_variables.hpp"
#include "runtime/links.hpp"
#include "runtime/observer.hpp"
#include "runtime/pruning.hpp"

namespace posse {

class PartWriter;

/// A rank's share in bringing the proof to rank 0, over the same edges as the search used. For LRAT
/// the logs are pruned first. Of a proof in parts, only the lines of the manifest travel.
class ProofRelay {
 public:
  ProofRelay(const Job& job, ProofLog& log, Links& links, Observer& observer);
  ~ProofRelay();

  void on_request() { asked_ = true; }
  void on_needs(uint32_t from, ProofNeeds needs) { pruning_->on_needs(from, std::move(needs)); }
  void on_batch(uint32_t from, ProofBatch batch) {
    merge_.take(links_.child_index(from), std::move(batch));
  }
  /// Asks the children for more. Then it prunes, or passes on a batch if one is wanted and ready.
  bool step();

  /// On rank 0: whether the observer has all that it will get, and whether that is a whole proof.
  bool ended() const { return ended_; }
  bool whole() const { return whole_; }
  /// Why a rank's log is lost, if one is.
  const std::string& fault() const { return fault_; }

 private:
  ProofMerge make_merge(ProofLog& log);
  /// The observer gets no steps, but may give the proof up.
  bool is_given_up() { return links_.is_root() && !observer_.on_proof({}); }
  bool prune();
  /// Writes a little more, and in the end makes the `receipt_`.
  void write_part();
  void hand_over(const ProofBatch& batch);

  const Settings& settings_;
  Links& links_;
  Observer& observer_;
  std::unique_ptr<Pruning> pruning_;
  std::unique_ptr<PartWriter> part_;
  std::optional<ProofBatch> receipt_;
  ProofMerge merge_;
  DenseVariables dense_;
  bool asked_;
  bool ended_ = false;
  bool whole_ = false;
  std::string fault_;
};

}  // namespace posse
