#pragma once

namespace posse {

constexpr double kTopRating = 32;

/// From the engine: its own view of its progress, by which `auto` moves time.
struct SelfRating {
  /// 1 is ordinary, and kTopRating means that an answer is near.
  double value = 1;
  /// If not 0, the value is only good until the engine is this many seconds old, and then fades.
  double until_age = 0;
  /// The engine would rather not run until its part of the run so far comes to so many seconds.
  double awaited = 0;
};

}  // namespace posse
