// What the size of a formula means for time.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace posse {

/// Above so many literals a formula is large: a round of simplification outlasts a boundary between
/// epochs, and every engine's tables take much memory.
constexpr uint64_t kLargeFormulaLiterals = 300'000;

/// Random accesses slow down in step with this, as their data outgrow what the caches hold.
inline double squared_doublings(double size, double cached_size) {
  const double doublings = std::log2(std::max(1.0, size / cached_size));
  return doublings * doublings;
}

}  // namespace posse
