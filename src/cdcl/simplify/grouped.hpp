#pragma once

#include <span>
#include <vector>

#include "cnf/clause_list.hpp"

namespace posse::cdcl {

/// Items sorted by a small key, in one array.
template <class Item>
class Grouped {
 public:
  Grouped() = default;
  /// `list(put)` is called twice, and calls `put(key, item)` for the same items each time.
  template <class List>
  Grouped(size_t keys, const List& list) : starts_(keys + 2) {
    list([&](size_t key, const Item& /*item*/) { ++starts_[key + 2]; });
    for (size_t key = 2; key < starts_.size(); ++key)
      starts_[key] = to_offset(size_t{starts_[key]} + starts_[key - 1]);
    items_.resize(starts_.back());
    list([&](size_t key, const Item& item) { items_[starts_[key + 1]++] = item; });
  }

  std::span<Item> operator[](size_t key) {
    return {items_.data() + starts_[key], items_.data() + starts_[key + 1]};
  }

 private:
  std::vector<uint32_t> starts_;
  std::vector<Item> items_;
};

}  // namespace posse::cdcl
