#pragma once

#include <algorithm>
#include <bit>
#include <cassert>

#include "cnf/clause_hash.hpp"
#include "cnf/clause_list.hpp"

namespace posse::symmetry {

/// Distinct clauses. It compares their literals, so no answer rests on a hash. Both calls sort the
/// clause that they are given.
class ClauseSet {
 public:
  explicit ClauseSet(size_t capacity) : slots_(std::bit_ceil(2 * capacity + 1), kEmpty) {}

  /// False if it was there already.
  bool add(std::span<Lit> clause) {
    assert(2 * size_t{clauses_.size()} < slots_.size());
    uint32_t& slot = slots_[place_of(clause)];
    if (slot != kEmpty) return false;
    slot = clauses_.size();
    clauses_.add(clause);
    return true;
  }
  bool contains(std::span<Lit> clause) const { return slots_[place_of(clause)] != kEmpty; }

  const ClauseList& clauses() const { return clauses_; }

 private:
  static constexpr uint32_t kEmpty = UINT32_MAX;

  size_t place_of(std::span<Lit> clause) const {
    std::ranges::sort(clause);
    for (size_t place = hash_of(clause);; ++place) {
      place &= slots_.size() - 1;
      if (slots_[place] == kEmpty || std::ranges::equal(clauses_[slots_[place]], clause))
        return place;
    }
  }

  ClauseList clauses_;
  std::vector<uint32_t> slots_;
};

}  // namespace posse::symmetry
