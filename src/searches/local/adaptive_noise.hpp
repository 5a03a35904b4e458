#pragma once

#include <cassert>
#include <cstdint>

namespace posse {

/// Hoos's adaptive noise: it rises when the search has not improved for a sixth as many flips as
/// there are clauses, and falls at each improvement.
class AdaptiveNoise {
 public:
  explicit AdaptiveNoise(uint32_t clauses) : patience_(1 + clauses / 6) {}

  /// The noise for the next flip.
  double next(uint32_t falsified) {
    constexpr double kStep = 0.2;
    const bool improved = falsified < falsified_at_change_;
    if (!improved && ++flips_since_change_ <= patience_) return noise_;
    noise_ += improved ? -noise_ * kStep / 2 : (1 - noise_) * kStep;
    assert(noise_ >= 0 && noise_ <= 1);
    falsified_at_change_ = falsified;
    flips_since_change_ = 0;
    return noise_;
  }

 private:
  uint32_t patience_;
  uint32_t flips_since_change_ = 0;
  uint32_t falsified_at_change_ = UINT32_MAX;
  double noise_ = 0;
};

}  // namespace posse
