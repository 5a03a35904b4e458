#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "base/prefetch.hpp"

namespace posse {

/// A hash table with linear probing, for keys other than 0. Its size follows the most entries that
/// it has had at once. Pointers into it are valid until it next changes.
template <class Value, class Key = uint64_t>
class KeyTable {
 public:
  Value* find(Key key) {
    Slot& slot = slots_[place_of(key)];
    return slot.key == key ? &slot.value : nullptr;
  }
  void prefetch(Key key) const { posse::prefetch(&slots_[home_of(key)]); }

  /// A new key gets the value `{}`.
  Value& operator[](Key key) {
    if (2 * count_ >= slots_.size()) grow();
    Slot& slot = slots_[place_of(key)];
    count_ += std::exchange(slot.key, key) == 0 ? 1 : 0;
    return slot.value;
  }

  void erase(Key key) {
    size_t gap = place_of(key);
    assert(slots_[gap].key == key);
    for (size_t place = after(gap); slots_[place].key != 0; place = after(place)) {
      // An entry moves back into the gap unless that would put it before its home.
      if (distance(home_of(slots_[place].key), place) < distance(gap, place)) continue;
      slots_[gap] = std::move(slots_[place]);
      gap = place;
    }
    slots_[gap] = {};
    --count_;
  }

  /// Calls `visit(key, value)` for each entry.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const Slot& slot : slots_) {
      if (slot.key != 0) visit(slot.key, slot.value);
    }
  }

 private:
  struct Slot {
    Key key = 0;
    Value value = {};
  };

  size_t home_of(Key key) const {
    return static_cast<uint64_t>(key) * 0x9e3779b97f4a7c15 >> (64 - bits_);
  }
  size_t after(size_t place) const { return (place + 1) & (slots_.size() - 1); }
  size_t distance(size_t from, size_t to) const { return (to - from) & (slots_.size() - 1); }
  size_t place_of(Key key) const {
    size_t place = home_of(key);
    while (slots_[place].key != key && slots_[place].key != 0) place = after(place);
    return place;
  }
  void grow() {
    std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
    ++bits_;
    for (Slot& slot : old) {
      if (slot.key != 0) slots_[place_of(slot.key)] = std::move(slot);
    }
  }

  int bits_ = 2;
  std::vector<Slot> slots_ = std::vector<Slot>(size_t{1} << bits_);
  size_t count_ = 0;
};

}  // namespace posse
