#pragma once

#include "proof/dense_variables.hpp"
#include "runtime/links.hpp"
#include "runtime/observer.hpp"

namespace posse {

/// A rank's part in bringing the proof to rank 0, over the same edges as the search used.
class ProofRelay {
 public:
  ProofRelay(ProofLog& log, Links& links, Observer& observer, Var input_variables)
      : links_(links),
        observer_(observer),
        merge_(log, links.children()),
        dense_(input_variables, links.ranks()),
        asked_(links.is_root()) {}

  void on_request() { asked_ = true; }
  void on_batch(uint32_t from, ProofBatch batch) {
    merge_.take(links_.child_index(from), std::move(batch));
  }
  /// Asks the children for more, and passes on a batch if one is wanted and ready.
  bool step();

  /// On rank 0: whether the observer has all that it will get, and whether that is a whole proof.
  bool ended() const { return ended_; }
  bool whole() const { return whole_; }
  /// Why a rank's log is lost, if one is.
  const std::string& fault() const { return fault_; }

 private:
  void hand_over(const ProofBatch& batch);

  Links& links_;
  Observer& observer_;
  ProofMerge merge_;
  DenseVariables dense_;
  bool asked_;
  bool ended_ = false;
  bool whole_ = false;
  std::string fault_;
};

}  // namespace posse
