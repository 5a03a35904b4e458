#pragma once

#include <algorithm>
#include <vector>

#include "base/random.hpp"
#include "cnf/literal.hpp"

namespace posse::cdcl {

/// The imported binary clauses that have not yet taken part in a conflict. A long clause has a flag
/// for this, but a binary one has no header. The table is small, so that it stays in the cache: an
/// entry is forgotten when a later import takes its place.
class UnusedBinaries {
 public:
  void add(Lit first, Lit second) {
    marks_.resize(kEntries);
    const uint32_t mark = mark_of(first, second);
    marks_[mark >> kShift] = mark;
  }

  /// Whether the clause was there. It is not afterwards.
  bool take(Lit first, Lit second) {
    if (marks_.empty()) return false;
    const uint32_t mark = mark_of(first, second);
    if (marks_[mark >> kShift] != mark) return false;
    marks_[mark >> kShift] = 0;
    return true;
  }

  /// For when the variables get new numbers.
  void clear() { marks_.clear(); }

 private:
  static constexpr uint32_t kShift = 20;
  static constexpr size_t kEntries = size_t{1} << (32 - kShift);

  static uint32_t mark_of(Lit first, Lit second) {
    const auto [low, high] = std::minmax({first.index(), second.index()});
    return static_cast<uint32_t>(scramble(uint64_t{high} << 32 | low)) | 1;
  }

  std::vector<uint32_t> marks_;
};

}  // namespace posse::cdcl
