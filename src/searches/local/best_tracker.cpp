#include "searches/local/best_tracker.hpp"

#include <cassert>

namespace posse {

void BestTracker::start(const Assignment& values, uint32_t falsified) {
  best_ = values;
  falsified_ = falsified;
  since_best_.clear();
  replayable_ = true;
}

void BestTracker::record(std::span<const Step> steps, const Assignment& values) {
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

}  // namespace posse
