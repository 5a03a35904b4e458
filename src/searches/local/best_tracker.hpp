#pragma once

#include "searches/local/walker.hpp"

namespace posse {

/// Remembers the best assignment of a walk at constant amortised cost per flip. Copying at each
/// improvement would make the first descent quadratic, so it replays the flips since the last one.
class BestTracker {
 public:
  void start(const Assignment& values, uint32_t falsified);
  /// `values` is the assignment after `steps`.
  void record(std::span<const Step> steps, const Assignment& values);

  const Assignment& best() const { return best_; }
  uint32_t falsified() const { return falsified_; }

 private:
  Assignment best_;
  uint32_t falsified_ = UINT32_MAX;
  std::vector<Var> since_best_;
  bool replayable_ = true;  // false once since_best_ grew too long to be worth keeping
};

}  // namespace posse
