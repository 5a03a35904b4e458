// Small parts that say when something is due.
#pragma once

#include <cassert>
#include <cmath>
#include <cstdint>

namespace posse::cdcl {

/// 1 for the first run of something, 2 for the 91st: what lets intervals grow slowly.
inline double slow_growth(uint64_t runs) { return std::log10(static_cast<double>(runs) + 9); }

/// An exponential moving average without the bias towards 0 that its first values would have.
class Average {
 public:
  explicit Average(double window) : rate_(1 / window) {}

  void add(double sample) {
    sum_ += rate_ * (sample - sum_);
    weight_ += rate_ * (1 - weight_);
  }
  double value() const { return weight_ > 0 ? sum_ / weight_ : 0; }

 private:
  double rate_;
  double sum_ = 0;
  double weight_ = 0;
};

/// Skips more and more turns of a technique that keeps failing.
class Delay {
 public:
  bool skips_turn() {
    if (left_ == 0) return false;
    --left_;
    return true;
  }
  void record(bool success) { left_ = length_ = success ? length_ / 2 : length_ + 1; }

 private:
  uint32_t length_ = 0;
  uint32_t left_ = 0;
};

/// Something that recurs after a number of conflicts.
struct Timer {
  bool is_due(uint64_t conflicts) const { return conflicts >= due; }
  void set(uint64_t conflicts, double interval) {
    assert(interval >= 0);
    due = conflicts + 1 + static_cast<uint64_t>(interval);
  }
  /// The conflicts until it is due.
  uint64_t wait(uint64_t conflicts) const { return is_due(conflicts) ? 0 : due - conflicts; }

  uint64_t due = 0;
  uint64_t runs = 0;
};

}  // namespace posse::cdcl
