#pragma once

#include <algorithm>
#include <chrono>
#include <thread>

namespace posse {

/// Sleeps between polls, for longer as the wait goes on. Spinning would take the core from a rank
/// that has work, and would count as CPU time.
class Backoff {
 public:
  void reset() { waited_ = {}; }
  void sleep() {
    using std::chrono::microseconds;
    const microseconds nap = std::clamp(waited_ / 8, microseconds(30), microseconds(4000));
    std::this_thread::sleep_for(nap);
    waited_ += nap;
  }

 private:
  std::chrono::microseconds waited_{};
};

}  // namespace posse
