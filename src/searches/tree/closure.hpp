#pragma once

#include <utility>

#include "cnf/occurrences.hpp"

namespace posse {

/// The transitive closure of an implication graph. A literal's row is computed when it is first
/// asked for, and kept while there is room, because the whole closure can be quadratic.
class Closure {
 public:
  Closure(Var variables, Implications graph);

  /// All that `lit` implies, but for itself. Valid until the next call.
  std::span<const Lit> implied_by(Lit lit);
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
