// When to restart. Focused mode does so whenever recent clauses have more glue than usual (Audemard
// and Simon, CP 2012), and stable mode rarely, after Luby's sequence.
#pragma once

#include <bit>
#include <cassert>

#include "cdcl/state/pacing.hpp"

namespace posse::cdcl {

class Restarts {
 public:
  explicit Restarts(uint64_t stable_interval) : unit_(stable_interval) {}

  void begin_mode(bool stable) {
    stable_ = stable;
    count_ = length_ = 1;
    conflicts_ = 0;
  }
  void on_learned(uint32_t glue) {
    ++conflicts_;
    if (stable_) return;
    fast_glue_.add(glue);
    slow_glue_.add(glue);
  }
  bool is_due() const {
    constexpr double kMargin = 1.1;
    if (stable_) return conflicts_ >= length_ * unit_;
    return conflicts_ >= gap_ && fast_glue_.value() >= kMargin * slow_glue_.value();
  }
  /// `total` counts this restart too.
  void on_restart(uint64_t total) {
    constexpr uint64_t kLongest = 1024;
    assert(std::has_single_bit(length_) && length_ <= kLongest);
    conflicts_ = 0;
    if (!stable_) {
      if (total % 64 == 0) gap_ = static_cast<uint64_t>(slow_growth(total));
    } else if (length_ == kLongest) {
      count_ = length_ = 1;
    } else if ((count_ & -count_) == length_) {
      // Knuth's reluctant doubling.
      ++count_;
      length_ = 1;
    } else {
      length_ *= 2;
    }
  }

 private:
  uint64_t unit_;
  bool stable_ = false;
  uint64_t conflicts_ = 0;  // since the last restart
  uint64_t count_ = 1;
  uint64_t length_ = 1;
  uint64_t gap_ = 1;
  Average fast_glue_{33};
  Average slow_glue_{1e5};
};

}  // namespace posse::cdcl
