#pragma once

#include <unordered_map>

#include "proof/log.hpp"

namespace posse {

/// The clauses that one search has added to the proof and may delete again. It passes over the
/// deletion of any other, such as an input clause or an import, and of units.
class Lemmas {
 public:
  explicit Lemmas(ProofLog& log) : log_(log) {}

  void add(Clause clause);
  void remove(Clause clause);

 private:
  ProofLog& log_;
  /// By a hash that ignores the order of the literals. A collision could spoil the proof, which a
  /// checker would then reject.
  std::unordered_map<uint64_t, uint32_t> copies_;
};

}  // namespace posse
