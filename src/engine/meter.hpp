#pragma once

#include "base/ticks.hpp"
#include "engine/fiber.hpp"

namespace posse {

/// Thrown through a search that is being destroyed, to unwind its stack.
struct Cancelled {};

/// Counts the work of a search, and pauses its fiber when the slice is used up.
class Meter {
 public:
  /// Without a fiber, it only counts.
  explicit Meter(Fiber* fiber = nullptr) : fiber_(fiber) {}

  void spend(Ticks ticks) {
    if (!try_spend(ticks)) throw Cancelled();
  }
  /// For callbacks from libraries, which must not throw: false once the search is cancelled.
  bool try_spend(Ticks ticks) {
    spent_ += ticks;
    if (spent_ >= limit_ && fiber_ != nullptr && !cancelled_) fiber_->pause();
    return !cancelled_;
  }
  /// Gives up the rest of the slice.
  void pause() {
    limit_ = 0;
    spend(0);
  }
  Ticks spent() const { return spent_; }

  void grant(Ticks slice) { limit_ = spent_ + slice; }
  void cancel() { cancelled_ = true; }
  /// For the next search, once a cancelled one is unwound.
  void reopen() { cancelled_ = false; }

 private:
  Fiber* fiber_;
  Ticks spent_ = 0;
  Ticks limit_ = 0;
  bool cancelled_ = false;
};

}  // namespace posse
