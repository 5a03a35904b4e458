#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <utility>

#include "base/prefetch.hpp"
#include "cnf/clause_list.hpp"

namespace posse {

/// A list of items for each key, all in one array. A key is a small number or a literal.
template <class Item, class Key = size_t>
class Grouped {
 public:
  Grouped() = default;

  /// `enumerate(add)` calls `add(key, item)` for every entry. It runs twice: to count and to fill.
  /// For literals, `keys` counts their variables.
  template <class Enumerate>
  Grouped(size_t keys, const Enumerate& enumerate)
      : starts_((std::is_same_v<Key, Lit> ? 2 * keys : keys) + 2) {
    size_t entries = 0;
    enumerate([&](Key key, const Item& /*item*/) {
      ++starts_[index_of(key) + 2];
      ++entries;
    });
    items_.resize(to_offset(entries));
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    fill(enumerate);
  }

  std::span<const Item> operator[](Key key) const {
    return {items_.data() + starts_[index_of(key)], items_.data() + starts_[index_of(key) + 1]};
  }
  std::span<Item> operator[](Key key) {
    return {items_.data() + starts_[index_of(key)], items_.data() + starts_[index_of(key) + 1]};
  }
  size_t total() const { return items_.size(); }
  size_t longest() const {
    uint32_t most = 0;
    for (size_t i = 1; i < starts_.size(); ++i) most = std::max(most, starts_[i] - starts_[i - 1]);
    return most;
  }

 private:
  static uint32_t index_of(Lit lit) { return lit.index(); }
  static uint32_t index_of(size_t key) { return static_cast<uint32_t>(key); }

  /// Works in batches, so that the cache misses of a large formula overlap.
  template <class Enumerate>
  void fill(const Enumerate& enumerate) {
    std::array<std::pair<uint32_t, Item>, 64> batch{};
    size_t count = 0;
    const auto store = [&] {
      const auto entries = std::span(batch).first(std::exchange(count, 0));
      for (auto& [place, item] : entries) {
        place = starts_[place]++;
        prefetch(&items_[place]);
      }
      for (const auto& [place, item] : entries) items_[place] = item;
    };
    enumerate([&](Key key, const Item& item) {
      prefetch(&starts_[index_of(key) + 1]);
      batch[count++] = {index_of(key) + 1, item};
      if (count == batch.size()) store();
    });
    store();
  }

  std::vector<uint32_t> starts_;
  std::vector<Item> items_;
};

}  // namespace posse
