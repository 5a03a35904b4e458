#pragma once

#include <algorithm>
#include <chrono>
#include <thread>

namespace posse {

/// Sleeps between polls, for longer as this wait, or a recent one, goes on. Spinning would take
/// the core from a rank that has work, and even frequent waking disturbs its cache and its clock.
class Backoff {
 public:
  void reset() {
    if (waited_.count() > 0) typical_ = std::max(waited_, typical_ * 3 / 4);
    waited_ = {};
  }
  void sleep() {
    using std::chrono::microseconds;
    const microseconds nap =
        std::clamp(std::max(waited_, typical_) / 20, microseconds(30), microseconds(12000));
    std::this_thread::sleep_for(nap);
    waited_ += nap;
  }

 private:
  std::chrono::microseconds waited_{};
  std::chrono::microseconds typical_{};
};

}  // namespace posse
