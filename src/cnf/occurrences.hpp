#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "base/prefetch.hpp"
#include "cnf/formula.hpp"

namespace posse {

/// A list of items for each literal, all in one array.
template <class Item>
class LitLists {
 public:
  LitLists() = default;

  /// `enumerate(add)` calls `add(lit, item)` for every entry. It runs twice: to count and to fill.
  template <class Enumerate>
  LitLists(Var variables, const Enumerate& enumerate) : starts_(2 * size_t{variables} + 2) {
    size_t entries = 0;
    enumerate([&](Lit lit, const Item&) {
      ++starts_[lit.index() + 2];
      ++entries;
    });
    items_.resize(to_offset(entries));
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    fill(enumerate);
  }

  std::span<const Item> operator[](Lit lit) const {
    return {items_.data() + starts_[lit.index()], items_.data() + starts_[lit.index() + 1]};
  }
  size_t total() const { return items_.size(); }
  size_t longest() const {
    uint32_t most = 0;
    for (size_t i = 1; i < starts_.size(); ++i) most = std::max(most, starts_[i] - starts_[i - 1]);
    return most;
  }

 private:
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
    enumerate([&](Lit lit, const Item& item) {
      prefetch(&starts_[lit.index() + 1]);
      batch[count++] = {lit.index() + 1, item};
      if (count == batch.size()) store();
    });
    store();
  }

  std::vector<uint32_t> starts_;
  std::vector<Item> items_;
};

/// For each literal, the indices of the clauses that hold it, ascending.
using Occurrences = LitLists<uint32_t>;

inline Occurrences occurrences_of(const Formula& formula, size_t min_length = 0) {
  return {formula.variables(), [&](const auto& add) {
            for (uint32_t i = 0; i < formula.size(); ++i) {
              if (formula[i].size() < min_length) continue;
              for (const Lit lit : formula[i]) add(lit, i);
            }
          }};
}

/// For each literal, the literals that it implies.
using Implications = LitLists<Lit>;

/// The implications that the binary clauses among `clauses` state.
template <class Clauses>
Implications implications_of(Var variables, const Clauses& clauses) {
  return {variables, [&](const auto& add) {
            for (const Clause clause : clauses) {
              if (clause.size() != 2) continue;
              add(~clause[0], clause[1]);
              add(~clause[1], clause[0]);
            }
          }};
}

}  // namespace posse
