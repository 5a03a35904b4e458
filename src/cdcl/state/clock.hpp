#pragma once

#include <algorithm>
#include <cmath>

#include "base/sizes.hpp"
#include "cdcl/callbacks.hpp"

namespace posse::cdcl {

/// Work in the solver's own unit: a step is about one access to memory that the cache may miss, or
/// one branch that cannot be predicted. Budgets are in steps, and the user is paid in ticks.
using Steps = uint64_t;

class Clock {
 public:
  explicit Clock(Callbacks& callbacks) : callbacks_(callbacks) {}

  Steps now() const { return steps_; }

  /// For a loop that cannot be left at this point.
  void count(Steps steps) { steps_ += steps; }
  /// The user may pause or end the solver here.
  void spend(Steps steps) {
    steps_ += steps;
    if (steps_ - paid_steps_ >= kStepsPerPayment) pay();
  }
  void pay() {
    const Ticks due = unpaid();
    paid_steps_ = steps_;
    callbacks_.spend(due);
    hurried_ = callbacks_.is_in_a_hurry();
  }
  /// Then every budget counts as spent.
  bool is_hurried() const { return hurried_; }

  /// A step takes longer the less of the solver's `bytes` the caches hold.
  void set_footprint(size_t bytes) {
    // Fitted to measured times; docs/internals/cdcl.md has the spread.
    constexpr double kCachedTicks = 5.2;
    constexpr double kTicksPerSquaredDoubling = 0.05;
    constexpr double kCacheBytes = 1 << 20;
    pay();
    ticks_per_step_ = kCachedTicks + kTicksPerSquaredDoubling *
                                         squared_doublings(static_cast<double>(bytes), kCacheBytes);
  }
  Steps steps_in(Ticks ticks) const {
    return static_cast<Steps>(static_cast<double>(ticks) / ticks_per_step_);
  }

 private:
  static constexpr Steps kStepsPerPayment = 3000;

  Ticks unpaid() const {
    return static_cast<Ticks>(static_cast<double>(steps_ - paid_steps_) * ticks_per_step_);
  }

  Callbacks& callbacks_;
  Steps steps_ = 0;
  Steps paid_steps_ = 0;
  double ticks_per_step_ = 5;
  bool hurried_ = false;
};

/// The steps for a technique that may take the share `effort` of the search, which has taken
/// `searched` steps since that technique last ran. Early on it gets more.
inline Steps allowance(double effort, Steps searched) {
  constexpr Steps kLeastSearched = 20'000'000;
  constexpr double kMostSteps = 0x1.fp63;  // the conversion is undefined from 2^64 on
  const double steps = effort * static_cast<double>(std::max(searched, kLeastSearched));
  return static_cast<Steps>(std::min(steps, kMostSteps));
}

/// Adds the steps that are taken during its life to a counter.
class Charge {
 public:
  Charge(const Clock& clock, uint64_t& counter) : clock_(clock), counter_(counter) {}
  Charge(const Charge&) = delete;
  Charge& operator=(const Charge&) = delete;
  ~Charge() { counter_ += clock_.now() - start_; }

 private:
  const Clock& clock_;
  uint64_t& counter_;
  Steps start_ = clock_.now();
};

/// The steps that a technique may still take.
class Budget {
 public:
  Budget(const Clock& clock, Steps steps) : clock_(clock), end_(clock.now() + steps) {}

  bool exhausted() const { return clock_.now() >= end_ || clock_.is_hurried(); }
  Steps left() const { return exhausted() ? 0 : end_ - clock_.now(); }
  void extend(Steps steps) { end_ += steps; }

 private:
  const Clock& clock_;
  Steps end_;
};

}  // namespace posse::cdcl
