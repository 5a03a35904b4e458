// A formula or a snapshot as one block of bytes, which works at any address. That is how they go
// from rank to rank, a piece at a time, and how the ranks of a host share one copy. The layout is
// this program's own, and is not for files.
#pragma once

#include <deque>

#include "snapshot/snapshot.hpp"

namespace posse {

/// It copies nothing until it is asked for a piece, and keeps the arrays alive.
class FlatView {
 public:
  explicit FlatView(const Formula& formula);
  explicit FlatView(const Snapshot& snapshot);
  FlatView(const FlatView&) = delete;
  FlatView& operator=(const FlatView&) = delete;

  size_t bytes() const { return bytes_; }
  /// Fills `piece` with the block's bytes from `offset` on.
  void copy(size_t offset, std::span<char> piece) const;

 private:
  void add(uint64_t number);
  void add(const Formula& formula);
  template <class T>
  void add(const ConstArray<T>& items);
  template <class T>
  void add_array(std::span<const T> items);

  std::shared_ptr<const void> owner_;
  std::deque<uint64_t> numbers_;
  std::vector<std::span<const char>> parts_;
  size_t bytes_ = 0;
};

/// These point into `block`, which must be aligned as by `new`, and keep it alive.
Formula formula_in(std::shared_ptr<const char> block);
Snapshot snapshot_in(std::shared_ptr<const char> block);

}  // namespace posse
