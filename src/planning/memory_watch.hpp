#pragma once

#include <algorithm>
#include <optional>
#include <utility>

namespace posse {

/// Decides what a rank gives up as it nears its memory limit: first learned clauses, then engines.
/// When memory is to spare again, the clauses may grow back.
class MemoryWatch {
 public:
  enum class Relief { None, Forget, ShedEngine };

  /// Asking the kernel often costs a percent of the time, so that is done only near the limit.
  static double seconds_to_next_look(double used) { return used > 0.25 ? 0.004 : 0.05; }

  /// `used` is the share of the limit in use. `forgetting` tells that some engine has not yet
  /// obeyed the last Forget.
  Relief judge(double used, bool forgetting) {
    lowest_ = std::min(lowest_, used);
    highest_ = std::max(highest_, used);
    if (forgetting) return used < kUrgent ? Relief::None : Relief::ShedEngine;
    if (used >= kShedFrom && lowest_ > kShedFrom - kLeastGrowth) return Relief::ShedEngine;
    if (used < std::max(forget_from_, lowest_ + kLeastGrowth)) return Relief::None;
    lowest_ = used;
    highest_ = 1;
    forget_from_ = std::min(used + kLeastGrowth, kShedFrom - kLeastGrowth);
    return Relief::Forget;
  }

  /// The factor by which limits on learned clauses rise now, `age` seconds into the run. The peak
  /// of the last third of the run could grow as much and stay safe, were it all learned clauses.
  double regrowth(double age) {
    constexpr double kSafe = kShedFrom - 2 * kLeastGrowth;
    if (age < next_regrowth_) return 1;
    next_regrowth_ = 1.5 * age;
    return kSafe / std::clamp(std::exchange(highest_, 0), kSafe / 2, kSafe);
  }

  /// An engine is stopped from here on only if forgetting has left the use near this.
  static constexpr double kShedFrom = 0.88;

 private:
  static constexpr double kLeastGrowth = 0.05;
  static constexpr double kUrgent = 0.94;

  /// Simplifying needs tables of its own for a while, so the first step comes early. The mark then
  /// rises, or each of those harmless peaks would halve the learned clauses again.
  double forget_from_ = 0.6;
  double lowest_ = 0;   // since the last Forget
  double highest_ = 0;  // since the last regrowth, or 1 after a Forget
  double next_regrowth_ = 0.25;
};

/// Decides when an engine that was stopped for lack of memory begins anew.
class Comeback {
 public:
  struct Look {
    double now = 0;
    /// The seconds that the engine has had in all its lives.
    double age = 0;
    /// The share of the limit in use, and the same with the engine's declared footprint.
    double used = 0;
    double used_with_it = 0;
  };

  /// Asked now and then while the engine is stopped. It waits half as long as it lived, and twice
  /// as long after each further stop, so lives that are cut short take less and less of the time.
  /// Then it needs room for its footprint, or markedly more room than just after it was stopped.
  bool is_due(const Look& look) {
    constexpr double kShortestLifeSeconds = 0.2;
    constexpr double kMarkedlyMore = 0.1;
    if (!absence_) {
      const double life = std::max(look.age - std::exchange(age_, look.age), kShortestLifeSeconds);
      absence_ = {look.now + patience_ * life, look.used};
      patience_ *= 2;
    }
    const bool has_room =
        look.used_with_it < MemoryWatch::kShedFrom || look.used < absence_->used - kMarkedlyMore;
    if (look.now < absence_->until || !has_room) return false;
    absence_.reset();
    return true;
  }

 private:
  struct Absence {
    double until;
    double used;
  };

  std::optional<Absence> absence_;
  double age_ = 0;  // when it was last stopped
  double patience_ = 0.5;
};

}  // namespace posse
