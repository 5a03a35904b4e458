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

/// Some logs use a clause that they have imported from the log `origin`.
struct ProofNeed {
  uint64_t key = 0;
  uint32_t origin = 0;
  /// How many, each of which will release it once.
  uint32_t holders = 0;
};

/// While logs are pruned for LRAT, one goes up for each round, and their merge comes down.
struct ProofNeeds {
  static constexpr uint64_t kNever = UINT64_MAX;

  /// The first ones only agree on the earliest contradiction: its round, and its log.
  uint64_t final_round = kNever;
  uint32_t final_log = 0;
  std::vector<ProofNeed> needs;
  std::string fault;
};

class ProofMerge {
 public:
  enum class Order { AsWritten, Reversed };

  ProofMerge(ProofLog& own, size_t children, Order order = Order::AsWritten);
  /// `own` gives this rank's next batch, which is empty only if it is the last.
  ProofMerge(std::function<ProofBatch()> own, size_t children)
      : own_(std::move(own)), sources_(children + 1) {}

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

  std::function<ProofBatch()> own_;
  std::vector<Source> sources_;  // the children, then this rank
  ProofBatch batch_;
  size_t batch_bytes_ = 0;
};

}  // namespace posse
