#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "planning/time_policy.hpp"

namespace posse {

/// Shares one rank's time among its engines in proportion to their weights (stride scheduling).
/// Times are CPU seconds, or in a deterministic run their estimate from ticks.
class Scheduler {
 public:
  explicit Scheduler(size_t engines)
      : passes_(engines), weights_(engines, 1), tree_weights_(engines) {}

  /// The engine to run next, among those for which `ready(i)` holds.
  template <class Ready>
  std::optional<size_t> next(const Ready& ready) {
    if (turn_left_ > 0 && ready(current_)) return current_;
    std::optional<size_t> best;
    for (size_t i = 0; i < passes_.size(); ++i) {
      if (!ready(i)) continue;
      // An engine that was away does not get the time back.
      passes_[i] = std::max(passes_[i], floor_);
      if (!best || passes_[i] < passes_[*best]) best = i;
    }
    if (!best) return std::nullopt;
    current_ = *best;
    floor_ = passes_[current_];
    turn_left_ = turn_seconds(elapsed_);
    return best;
  }

  /// Ends the turn of the engine from `next` after `seconds` at the latest.
  void limit_turn(double seconds) { turn_left_ = std::min(turn_left_, seconds); }

  /// Books the slice that the engine from `next` just ran. `shares_tree` tells whether it searches
  /// subtrees from the pool.
  void charge(double seconds, double weight, bool shares_tree = false) {
    tree_weights_[current_] = shares_tree ? weight : 0;
    weights_[current_] = weight;
    passes_[current_] += seconds / weight;
    turn_left_ -= seconds * turn_haste(weight, std::ranges::max(tree_weights_));
    elapsed_ += seconds;
  }

  /// Makes a new weight count at once. Otherwise an engine that ran with a tiny one would first
  /// wait as long as that deserved.
  void reweigh(size_t engine, double weight) {
    const double ahead = passes_[engine] - floor_;
    if (ahead > 0) passes_[engine] = floor_ + ahead * (weights_[engine] / weight);
    weights_[engine] = weight;
  }

  double elapsed() const { return elapsed_; }

 private:
  std::vector<double> passes_;
  std::vector<double> weights_;       // by which each pass was reckoned
  std::vector<double> tree_weights_;  // at its last slice; 0 if it is no tree search
  double floor_ = 0;
  size_t current_ = 0;
  double turn_left_ = 0;
  double elapsed_ = 0;
};

}  // namespace posse
