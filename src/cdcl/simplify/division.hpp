// Solvers that share their findings need not all look in the same places. Each variable belongs to
// one of the parts, by its id, which is the same in all solvers that were given the same clauses.
// A technique with too small a budget for everything begins with its own part. It goes on to the
// others, so nothing is lost if their solvers have stopped.
#pragma once

#include "base/radix_sort.hpp"
#include "base/random.hpp"
#include "cdcl/state/database.hpp"

namespace posse::cdcl {

class Division {
 public:
  /// `part` counts from 1.
  Division(const Database& db, uint64_t part, uint64_t parts)
      : names_(db.names), part_((part - 1) % parts), parts_(parts) {}

  /// How many parts after this solver's own that of `var` comes.
  uint32_t distance(Var var) const { return distance_of(scramble(id(var))); }
  /// The same for a clause, whatever the order of its literals.
  uint32_t distance(Clause clause) const {
    uint64_t sum = 0;
    for (const Lit lit : clause) sum += id(lit.var());
    return distance_of(scramble(sum));
  }

  /// Sorts `items` by `distance_of(item)`, and otherwise keeps their order.
  template <class Item, class Distance>
  void own_first(std::vector<Item>& items, const Distance& distance_of) const {
    if (parts_ == 1) return;
    std::vector<uint64_t> keys(items.size());
    for (uint32_t i = 0; i < items.size(); ++i) keys[i] = keyed(distance_of(items[i]), i);
    std::vector<uint64_t> spare;
    sort_by_upper_half(keys, spare);
    const std::vector<Item> before = items;
    for (size_t i = 0; i < items.size(); ++i) items[i] = before[static_cast<uint32_t>(keys[i])];
  }

 private:
  Var id(Var var) const { return names_.id_of_inner(Lit(var, true)).var(); }
  uint32_t distance_of(uint64_t hash) const {
    return static_cast<uint32_t>((hash % parts_ + parts_ - part_) % parts_);
  }

  const Names& names_;
  uint64_t part_;
  uint64_t parts_;
};

}  // namespace posse::cdcl
