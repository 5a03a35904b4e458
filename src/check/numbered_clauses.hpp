#pragma once

#include <vector>

#include "base/prefetch.hpp"
#include "cnf/literal.hpp"

namespace posse {

/// Clauses by their numbers in an LRAT proof. The numbers may have any gaps, so this is a hash
/// table, with linear probing. Its size follows the most clauses that were live at once.
class NumberedClauses {
 public:
  /// Null if there is none. `id` must be positive, here and below.
  const std::vector<Lit>* find(int64_t id) const {
    const Slot& slot = slots_[place_of(id)];
    return slot.id == id ? &slot.clause : nullptr;
  }
  void prefetch(int64_t id) const { posse::prefetch(&slots_[home_of(id)]); }

  /// `id` must be free.
  void add(int64_t id, Clause clause) {
    if (2 * ++count_ > slots_.size()) grow();
    slots_[place_of(id)] = {id, {clause.begin(), clause.end()}};
  }

  /// `id` must be in use.
  void remove(int64_t id) {
    size_t hole = place_of(id);
    for (size_t next = after(hole); slots_[next].id != 0; next = after(next)) {
      // A clause moves back into the hole unless that would put it before its home.
      if (((next - home_of(slots_[next].id)) & mask()) < ((next - hole) & mask())) continue;
      slots_[hole] = std::move(slots_[next]);
      hole = next;
    }
    slots_[hole] = {};
    --count_;
  }

  /// Calls `visit(id, clause)` for each clause.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const Slot& slot : slots_) {
      if (slot.id != 0) visit(slot.id, slot.clause);
    }
  }

 private:
  struct Slot {
    int64_t id = 0;
    std::vector<Lit> clause;
  };

  size_t mask() const { return slots_.size() - 1; }
  size_t after(size_t place) const { return (place + 1) & mask(); }
  size_t home_of(int64_t id) const {
    return static_cast<uint64_t>(id) * 0x9e3779b97f4a7c15 >> (64 - bits_);
  }
  size_t place_of(int64_t id) const {
    size_t place = home_of(id);
    while (slots_[place].id != id && slots_[place].id != 0) place = after(place);
    return place;
  }
  void grow() {
    for (Slot& slot : std::exchange(slots_, std::vector<Slot>(size_t{1} << ++bits_))) {
      if (slot.id != 0) slots_[place_of(slot.id)] = std::move(slot);
    }
  }

  int bits_ = 2;
  std::vector<Slot> slots_ = std::vector<Slot>(size_t{1} << bits_);
  size_t count_ = 0;
};

}  // namespace posse
