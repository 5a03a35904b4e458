#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <type_traits>
#include <utility>

namespace posse {

/// A block of memory that changes its size without a second copy of its contents. A large one has
/// pages of its own, which count as memory only once they are written.
class Block {
 public:
  Block() = default;
  Block(Block&& other) noexcept { swap(other); }
  Block& operator=(Block&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Block();

  void* data() const { return data_; }
  size_t bytes() const { return bytes_; }
  /// Keeps the contents that fit, and may round up. Throws std::bad_alloc.
  void resize(size_t bytes);

 private:
  void swap(Block& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(bytes_, other.bytes_);
  }

  void* data_ = nullptr;
  size_t bytes_ = 0;
};

/// A vector of plain values for tables that may fill most of the memory: growing never holds the
/// old and the new contents at once, and new elements are not initialised.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  T* data() { return static_cast<T*>(block_.data()); }
  const T* data() const { return static_cast<const T*>(block_.data()); }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }
  T& operator[](size_t i) {
    assert(i < size_);
    return data()[i];
  }
  const T& operator[](size_t i) const {
    assert(i < size_);
    return data()[i];
  }

  void resize(size_t size) {
    if (size * sizeof(T) > block_.bytes())
      block_.resize(std::max(size * sizeof(T), block_.bytes() + block_.bytes() / 8 + 256));
    size_ = size;
  }
  void push_back(T item) {
    resize(size_ + 1);
    data()[size_ - 1] = item;
  }
  /// Gives back the memory beyond the elements.
  void trim() { block_.resize(size_ * sizeof(T)); }

 private:
  Block block_;
  size_t size_ = 0;
};

}  // namespace posse
