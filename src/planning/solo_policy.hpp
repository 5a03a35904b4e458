// How long rank 0 searches a query alone, with its resident CDCL solver, before it wakes the
// portfolio. Waking costs time in proportion to the formula, since all engines but the residents
// start afresh.
#pragma once

#include <algorithm>

#include "base/ticks.hpp"

namespace posse {

class SoloPolicy {
 public:
  explicit SoloPolicy(uint32_t ranks) : lone_(ranks == 1), patience_(lone_ ? kFirstPatience : 1) {}

  Ticks budget(size_t literals) const {
    return patience_ * (kWakingTicks + kWakingTicksPerLiteral * literals);
  }

  /// After a query that the portfolio has answered. A lone rank gains by waking it only if another
  /// engine wins, so it waits longer each time that none does.
  void record(bool resident_won) {
    if (lone_) patience_ = resident_won ? std::min(2 * patience_, kMostPatience) : 1;
  }

 private:
  static constexpr Ticks kWakingTicks = 3'000'000;
  static constexpr Ticks kWakingTicksPerLiteral = 100;
  /// As multiples of the cost of waking.
  static constexpr Ticks kFirstPatience = 16;
  static constexpr Ticks kMostPatience = 512;

  bool lone_;
  Ticks patience_;
};

}  // namespace posse
