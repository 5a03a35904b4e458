// Learned clauses fall into three tiers by their glue (Oh, SAT 2015), and simplification spends
// most on the first two. The borders follow the glues that conflicts really use on this formula.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>

namespace posse::cdcl {

/// The highest glue in each of the first two tiers.
struct Tiers {
  uint32_t first = 2;
  uint32_t second = 6;
};

class GlueUsage {
 public:
  void count(uint32_t glue) { ++uses_[std::min<size_t>(glue, uses_.size() - 1)]; }
  Tiers tiers() const { return total() == 0 ? Tiers() : Tiers{covering(0.5), covering(0.9)}; }

 private:
  uint64_t total() const { return std::accumulate(uses_.begin(), uses_.end(), uint64_t{0}); }
  /// The least glue up to which clauses account for `share` of all uses.
  uint32_t covering(double share) const {
    const double wanted = share * static_cast<double>(total());
    uint32_t glue = 0;
    for (uint64_t sum = uses_[0]; static_cast<double>(sum) < wanted;) sum += uses_[++glue];
    return std::max(glue, 1U);
  }

  std::array<uint64_t, 128> uses_{};
};

}  // namespace posse::cdcl
