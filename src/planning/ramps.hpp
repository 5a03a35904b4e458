// Smooth steps, which stand where a threshold would make a plan jump. They need nothing of the
// mathematics library, whose last digits differ between machines.
#pragma once

namespace posse {

/// For `value` from 0 up: 0.94 at half of `middle`, 0.5 at `middle`, and 0.06 at twice that.
constexpr double falling(double value, double middle) {
  const double square = (value / middle) * (value / middle);
  return 1 / (1 + square * square);
}

constexpr double rising(double value, double middle) { return 1 - falling(value, middle); }

/// From `at_zero` to `at_one`.
constexpr double blend(double at_zero, double at_one, double position) {
  return at_zero + (at_one - at_zero) * position;
}

}  // namespace posse
