#pragma once

#include <algorithm>
#include <cassert>
#include <memory>
#include <span>
#include <vector>

namespace posse {

/// An immutable array. As with a Formula, copies share their storage, which may be a host's shared
/// memory.
template <class T>
class ConstArray {
 public:
  ConstArray() = default;
  explicit ConstArray(std::vector<T> items) {
    auto stored = std::make_shared<const std::vector<T>>(std::move(items));
    items_ = *stored;
    owner_ = std::move(stored);
  }
  ConstArray(std::span<const T> items, std::shared_ptr<const void> owner)
      : items_(items), owner_(std::move(owner)) {}

  size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }
  const T* begin() const { return items_.data(); }
  const T* end() const { return items_.data() + items_.size(); }
  const T& operator[](size_t i) const {
    assert(i < size());
    return items_[i];
  }
  bool operator==(const ConstArray& other) const { return std::ranges::equal(*this, other); }

  /// With `change(item)` for each item.
  template <class Change>
  ConstArray mapped(const Change& change) const {
    std::vector<T> items(size());
    std::ranges::transform(*this, items.begin(), change);
    return ConstArray(std::move(items));
  }

 private:
  std::span<const T> items_;
  std::shared_ptr<const void> owner_;
};

}  // namespace posse
