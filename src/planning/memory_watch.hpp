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
    lowest_ = std::min(lowest_, used);
    if (forgetting) return used < kUrgent ? Relief::None : Relief::ShedEngine;
    if (used >= kShedFrom && lowest_ > kShedFrom - kLeastGrowth) return Relief::ShedEngine;
    if (used < std::max(forget_from_, lowest_ + kLeastGrowth)) return Relief::None;
    lowest_ = used;
    forget_from_ = std::min(used + kLeastGrowth, kShedFrom - kLeastGrowth);
    return Relief::Forget;
  }

 private:
  static constexpr double kLeastGrowth = 0.05;
  /// An engine is stopped from here on only if forgetting has left the use near this.
  static constexpr double kShedFrom = 0.88;
  static constexpr double kUrgent = 0.94;

  /// Simplifying needs tables of its own for a while, so the first step comes early. The mark then
  /// rises, or each of those harmless peaks would halve the learned clauses again.
  double forget_from_ = 0.6;
  double lowest_ = 0;  // since the last Forget
};

}  // namespace posse
