#pragma once

#include <unordered_map>

#include "cnf/clause_hash.hpp"
#include "proof/log.hpp"

namespace posse {

/// The clauses that one search has added to the proof and may delete again. It passes over the
/// deletion of any other, such as an input clause or an import, and of units.
class Lemmas {
 public:
  explicit Lemmas(ProofLog& log) : log_(log) {}

  void add(Clause clause) {
    if (clause.size() > 1) ++copies_[hash_of(clause)];
    log_.add(clause);
  }

  void remove(Clause clause) {
    const auto entry = copies_.find(hash_of(clause));
    if (entry == copies_.end()) return;
    if (--entry->second == 0) copies_.erase(entry);
    log_.remove(clause);
  }

 private:
  ProofLog& log_;
  /// By a hash that ignores the order of the literals. A collision could spoil the proof, which a
  /// checker would then reject.
  std::unordered_map<uint64_t, uint32_t> copies_;
};

}  // namespace posse
