#pragma once

#include <algorithm>
#include <cassert>
#include <utility>

#include "cnf/occurrences.hpp"

namespace posse {

/// The transitive closure of an implication graph. A literal's row is computed when it is first
/// asked for, and kept while there is room, because the whole closure can be quadratic.
class Closure {
 public:
  Closure(Var variables, Implications graph)
      : graph_(std::move(graph)),
        rows_(variables),
        room_(std::min<size_t>((size_t{1} << 20) + 4 * graph_.total(), UINT32_MAX / 2)),
        reached_(variables) {}

  /// All that `lit` implies, but for itself. Valid until the next call.
  std::span<const Lit> implied_by(Lit lit) {
    if (const Row row = rows_[lit]; row.start != UINT32_MAX) {
      return std::span(stored_).subspan(row.start, row.size);
    }
    row_.assign(1, lit);
    assert(reached_[lit] == 0);
    reached_[lit] = 1;
    for (size_t i = 0; i < row_.size(); ++i) {
      work_ += graph_[row_[i]].size();
      for (const Lit next : graph_[row_[i]]) {
        if (!std::exchange(reached_[next], 1)) row_.push_back(next);
      }
    }
    for (const Lit member : row_) reached_[member] = 0;
    const auto implied = std::span<const Lit>(row_).subspan(1);
    if (stored_.size() + implied.size() <= room_) {
      rows_[lit] = {static_cast<uint32_t>(stored_.size()), static_cast<uint32_t>(implied.size())};
      stored_.insert(stored_.end(), implied.begin(), implied.end());
    }
    return implied;
  }

  /// The edges followed since the last call.
  uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  struct Row {
    uint32_t start = UINT32_MAX;
    uint32_t size = 0;
  };

  Implications graph_;
  LitMap<Row> rows_;
  std::vector<Lit> stored_;
  size_t room_;
  LitMap<uint8_t> reached_;
  std::vector<Lit> row_;
  uint64_t work_ = 0;
};

}  // namespace posse
