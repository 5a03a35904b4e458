#pragma once

// On the way to LRAT a clause goes by its *key*, a hash of its literals. So the solver and the
// messages between ranks carry no clause numbers. Two live clauses with one key would spoil the
// proof, which a checker would then reject.

#include <cassert>
#include <vector>

#include "base/prefetch.hpp"
#include "cnf/clause_hash.hpp"

namespace posse {

using ClauseKey = uint64_t;
constexpr ClauseKey kNoKey = 0;

constexpr ClauseKey key_of_hash(uint64_t hash) { return hash | uint64_t{1} << 63; }
/// `clause` must have no repeated literal.
inline ClauseKey key_of(Clause clause) { return key_of_hash(hash_of(clause)); }

/// How far ahead a loop over keys prefetches, to hide a cache miss.
constexpr size_t kKeysAhead = 16;

/// A hash table with linear probing. Pointers into it are valid until it next changes.
template <class Value>
class KeyTable {
 public:
  Value* find(ClauseKey key) {
    Slot& slot = slots_[place_of(key)];
    return slot.key == key ? &slot.value : nullptr;
  }

  void prefetch(ClauseKey key) const { posse::prefetch(&slots_[home_of(key)]); }

  /// A new key gets the value `{}`.
  Value& operator[](ClauseKey key) {
    if (2 * count_ >= slots_.size()) grow();
    Slot& slot = slots_[place_of(key)];
    count_ += std::exchange(slot.key, key) == kNoKey ? 1 : 0;
    return slot.value;
  }

  void erase(ClauseKey key) {
    size_t gap = place_of(key);
    assert(slots_[gap].key == key);
    for (size_t place = after(gap); slots_[place].key != kNoKey; place = after(place)) {
      if (distance(home_of(slots_[place].key), place) < distance(gap, place)) continue;
      slots_[gap] = slots_[place];
      gap = place;
    }
    slots_[gap] = {};
    --count_;
  }

 private:
  struct Slot {
    ClauseKey key = kNoKey;
    Value value = {};
  };

  size_t home_of(ClauseKey key) const { return key & (slots_.size() - 1); }
  size_t after(size_t place) const { return (place + 1) & (slots_.size() - 1); }
  size_t distance(size_t from, size_t to) const { return (to - from) & (slots_.size() - 1); }
  size_t place_of(ClauseKey key) const {
    size_t place = home_of(key);
    while (slots_[place].key != key && slots_[place].key != kNoKey) place = after(place);
    return place;
  }
  void grow() {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.key != kNoKey) slots_[place_of(slot.key)] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(4);
  size_t count_ = 0;
};

}  // namespace posse
