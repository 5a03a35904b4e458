#include "cdcl/state/clock.hpp"

#include <algorithm>
#include <cmath>

namespace posse::cdcl {

void Clock::set_footprint(size_t bytes) {
  // Fitted to measured times; docs/internals/cdcl.md has the spread.
  constexpr double kCachedTicks = 5.2;
  constexpr double kTicksPerSquaredDoubling = 0.05;
  constexpr double kCacheBytes = 1 << 20;
  pay();
  const double doublings = std::log2(std::max(1.0, static_cast<double>(bytes) / kCacheBytes));
  ticks_per_step_ = kCachedTicks + kTicksPerSquaredDoubling * doublings * doublings;
}

}  // namespace posse::cdcl
