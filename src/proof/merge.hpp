#pragma once

// Merges a rank's proof log by round with those of the ranks below it. Batches are sent only on
// request, so a rank holds a few megabytes of a proof of any size.

#include <deque>
#include <vector>

#include "proof/log.hpp"

namespace posse {

/// Asks a child for one batch. The first request also ends its search.
struct ProofRequest {};

struct ProofBatch {
  std::vector<ProofSegment> segments;
  bool last = false;
  /// Why a log is lost, if one is.
  std::string fault;
};

class ProofMerge {
 public:
  ProofMerge(ProofLog& own, size_t children) : own_(own), sources_(children + 1) {}

  /// Whether to ask `child` now. If so, it is not asked again until its batch is taken.
  bool should_ask(size_t child);
  void take(size_t child, ProofBatch batch);
  /// The next batch, unless it waits for a child.
  std::optional<ProofBatch> next();

 private:
  struct Source {
    std::deque<ProofSegment> segments;
    size_t bytes = 0;
    bool asked = false;
    bool ended = false;
  };

  void refill_own();

  ProofLog& own_;
  std::vector<Source> sources_;  // the children, then this rank
  ProofBatch batch_;
  size_t batch_bytes_ = 0;
};

}  // namespace posse
