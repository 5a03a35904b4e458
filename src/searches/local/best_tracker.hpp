#pragma once

#include <cassert>

#include "searches/local/walker.hpp"

namespace posse {

/// Remembers the best assignment of a walk at constant amortised cost per flip. Copying at each
/// improvement would make the first descent quadratic, so it replays the flips since the last one.
class BestTracker {
 public:
  void start(const Assignment& values, uint32_t falsified) {
    best_ = values;
    falsified_ = falsified;
    since_best_.clear();
    replayable_ = true;
  }

  /// `values` is the assignment after `steps`.
  void record(std::span<const Step> steps, const Assignment& values) {
    assert(values.size() == best_.size());
    size_t to_best = 0;
    for (size_t i = 0; i < steps.size(); ++i) {
      if (steps[i].falsified >= falsified_) [[likely]]
        continue;
      falsified_ = steps[i].falsified;
      to_best = i + 1;
    }
    const auto after_best = steps.subspan(to_best);
    if (to_best > 0) {
      if (replayable_) {
        for (const Var var : since_best_) best_[var] ^= 1;
        for (const Step& step : steps.first(to_best)) best_[step.var] ^= 1;
      } else {
        best_ = values;
        for (const Step& step : after_best) best_[step.var] ^= 1;
      }
      since_best_.clear();
      replayable_ = true;
    }
    replayable_ = replayable_ && since_best_.size() + after_best.size() <= best_.size() / 8;
    if (!replayable_) return;
    for (const Step& step : after_best) since_best_.push_back(step.var);
  }

  const Assignment& best() const { return best_; }
  uint32_t falsified() const { return falsified_; }

 private:
  Assignment best_;
  uint32_t falsified_ = UINT32_MAX;
  std::vector<Var> since_best_;
  bool replayable_ = true;  // false once since_best_ grew too long to be worth keeping
};

}  // namespace posse
