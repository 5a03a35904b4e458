#pragma once

#include <cstdint>
#include <vector>

namespace posse {

struct TracePoint {
  double seconds = 0;  ///< the engine's CPU time, which the rank fills in after the slice
  uint64_t flips = 0;
  uint64_t tries = 0;
  uint64_t falsified = 0;
};

/// What a search writes down: a local search on request, at some cost in speed.
struct Recording {
  /// Every flip at first. When the trace is full, it keeps every other point from then on.
  void add(const TracePoint& point) {
    constexpr size_t kMostPoints = 20'000;
    if (point.flips % stride != 0) return;
    trace.push_back(point);
    if (trace.size() < kMostPoints) return;
    stride *= 2;
    std::erase_if(trace, [&](const TracePoint& old) { return old.flips % stride != 0; });
  }

  /// Dates the points of a slice that began after `before` seconds and took `seconds`, by spreading
  /// those over its flips.
  void stamp(double before, double seconds, uint64_t first_flip, uint64_t last_flip) {
    const auto flips = static_cast<double>(last_flip - first_flip + 1);
    for (auto point = trace.rbegin(); point != trace.rend() && point->seconds == 0; ++point)
      point->seconds =
          before + seconds * static_cast<double>(point->flips - first_flip + 1) / flips;
  }

  /// Whether it has paused in a simplification. The whole slice then counts as that.
  bool is_simplifying = false;

  bool tracing = false;
  std::vector<TracePoint> trace;
  uint64_t stride = 1;

  bool counting = false;
  /// For each clause of the engine's formula, the flips after which it was false.
  std::vector<uint64_t> falsifications;
};

}  // namespace posse
