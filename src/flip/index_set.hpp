#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "base/prefetch.hpp"

namespace posse {

/// A set of small numbers with constant-time insertion, removal and access by position.
class IndexSet {
 public:
  explicit IndexSet(uint32_t capacity) : items_(size_t{capacity} + 1), position_(capacity) {}

  uint32_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  uint32_t operator[](uint32_t position) const { return items_[position]; }
  std::span<const uint32_t> items() const { return {items_.data(), size_}; }
  bool contains(uint32_t item) const {
    return position_[item] < size_ && items_[position_[item]] == item;
  }

  /// Hints that `item` may soon be looked up.
  void expect(uint32_t item) const { prefetch(&position_[item]); }

  void clear() { size_ = 0; }
  void insert(uint32_t item) {
    assert(!contains(item));
    assert(size_ < position_.size());
    position_[item] = size_;
    items_[size_++] = item;
  }
  void erase(uint32_t item) {
    assert(contains(item));
    const uint32_t last = items_[--size_];
    const uint32_t position = position_[item];
    items_[position] = last;
    position_[last] = position;
  }

 private:
  std::vector<uint32_t> items_;
  std::vector<uint32_t> position_;
  uint32_t size_ = 0;
};

}  // namespace posse
