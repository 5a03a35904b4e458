#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace posse {

/// The maximum of an array under updates, as a tree whose nodes have a cache line of children.
/// Most updates neither raise nor dethrone their group's maximum, and end at the first level.
class Tournament {
 public:
  /// `key(i)` gives the entries.
  template <class Key>
  void reset(size_t size, const Key& key) {
    levels_.resize(1);
    levels_[0].assign(padded(size), 0);
    for (size_t i = 0; i < size; ++i) levels_[0][i] = key(i);
    while (levels_.back().size() > 1) {
      const size_t groups = levels_.back().size() / kFan;
      std::vector<uint64_t> level(groups == 1 ? 1 : padded(groups));
      for (size_t i = 0; i < groups; ++i) level[i] = group_max(levels_.back(), i);
      levels_.push_back(std::move(level));
    }
  }

  uint64_t operator[](size_t i) const { return levels_[0][i]; }
  uint64_t max() const { return levels_.back()[0]; }

  void set(size_t i, uint64_t key) {
    uint64_t old = std::exchange(levels_[0][i], key);
    for (size_t level = 1; level < levels_.size(); ++level) {
      i /= kFan;
      uint64_t& parent = levels_[level][i];
      assert(old <= parent);
      if (std::max(key, old) < parent) return;
      if (key < parent) key = group_max(levels_[level - 1], i);
      old = std::exchange(parent, key);
    }
  }

  /// The first position from `i` on whose key is at least `least`, which is not 0.
  std::optional<size_t> find_from(size_t i, uint64_t least) const {
    assert(least > 0);
    size_t level = 0;
    for (;;) {
      if (i >= levels_[level].size()) return std::nullopt;
      if (levels_[level][i] >= least) {
        if (level == 0) return i;
        --level;
        i *= kFan;
      } else if (++i % kFan == 0) {
        ++level;
        i /= kFan;
      }
    }
  }

 private:
  static constexpr size_t kFan = 8;

  static size_t padded(size_t size) { return std::max(kFan, (size + kFan - 1) / kFan * kFan); }
  static uint64_t group_max(const std::vector<uint64_t>& level, size_t group) {
    const uint64_t* const k = &level[kFan * group];
    return std::max(std::max(std::max(k[0], k[1]), std::max(k[2], k[3])),
                    std::max(std::max(k[4], k[5]), std::max(k[6], k[7])));
  }

  std::vector<std::vector<uint64_t>> levels_;
};

}  // namespace posse
