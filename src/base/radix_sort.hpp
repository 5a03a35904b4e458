#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

namespace posse {

/// Sorts by the upper 32 bits, and keeps the order of items that agree in those. Unlike a sort by
/// comparisons it has no branch to mispredict. `spare` is only scratch space.
inline void sort_by_upper_half(std::vector<uint64_t>& items, std::vector<uint64_t>& spare) {
  constexpr size_t kFew = 24;
  if (items.size() <= kFew) {
    for (size_t i = 1; i < items.size(); ++i) {
      const uint64_t item = items[i];
      size_t place = i;
      for (; place > 0 && items[place - 1] >> 32 > item >> 32; --place)
        items[place] = items[place - 1];
      items[place] = item;
    }
    return;
  }
  uint64_t varying = 0;
  for (const uint64_t item : items) varying |= item ^ items[0];
  spare.resize(items.size());
  for (unsigned shift = 32; shift < 64; shift += 8) {
    if ((varying >> shift & 255) == 0) continue;
    std::array<uint32_t, 256> places{};
    for (const uint64_t item : items) ++places[item >> shift & 255];
    uint32_t total = 0;
    for (uint32_t& place : places) total += std::exchange(place, total);
    for (const uint64_t item : items) spare[places[item >> shift & 255]++] = item;
    items.swap(spare);
  }
}

/// An item for `sort_by_upper_half`. A cast to 32 bits gives `value` back.
constexpr uint64_t keyed(uint32_t key, uint32_t value) { return uint64_t{key} << 32 | value; }

}  // namespace posse
