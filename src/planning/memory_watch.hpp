#pragma once

#include <algorithm>

namespace posse {

/// Decides what a rank gives up as it nears its memory limit: first learned clauses, then engines.
class MemoryWatch {
 public:
  enum class Relief { None, Forget, ShedEngine };

  /// Asking the kernel often costs a percent of the time, so that is done only near the limit.
  static double seconds_to_next_look(double used) { return used > 0.25 ? 0.004 : 0.05; }

  /// `used` is the share of the limit in use. `forgetting` tells that some engine has not yet
  /// obeyed the last Forget.
  Relief judge(double used, bool forgetting) {
    // Simplifying needs tables of its own for a while, so the first step comes early.
    constexpr double kForgetFrom = 0.6;
    constexpr double kLeastGrowth = 0.05;
    constexpr double kShedFrom = 0.88;
    constexpr double kUrgent = 0.94;
    lowest_ = std::min(lowest_, used);
    if (forgetting) return used < kUrgent ? Relief::None : Relief::ShedEngine;
    if (forgot_ && used >= kShedFrom) return Relief::ShedEngine;
    if (used < std::max(kForgetFrom, lowest_ + kLeastGrowth)) return Relief::None;
    forgot_ = true;
    lowest_ = used;
    return Relief::Forget;
  }

 private:
  bool forgot_ = false;
  double lowest_ = 0;  // since the last Forget
};

}  // namespace posse
