#pragma once

#include <cstdint>

namespace posse {

/// The unit of work. Engines scale their counts so that a tick takes about a nanosecond.
using Ticks = uint64_t;

constexpr double kTicksPerSecond = 1e9;

constexpr Ticks to_ticks(double seconds) { return static_cast<Ticks>(seconds * kTicksPerSecond); }

}  // namespace posse
