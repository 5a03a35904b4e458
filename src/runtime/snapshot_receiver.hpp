#pragma once

#include <cstring>

#include "base/buffer.hpp"
#include "exchange/messages.hpp"
#include "snapshot/flat_view.hpp"

namespace posse {

/// On rank 0: puts the newest snapshot together from its pieces, which come in any order.
class SnapshotReceiver {
 public:
  /// True if `piece` was the last one of the newest snapshot.
  bool add(const SnapshotPiece& piece) {
    if (piece.number < number_) return false;
    if (piece.number > number_) begin(piece);
    assert(piece.bytes.size() <= missing_ &&
           piece.offset + piece.bytes.size() <= piece.whole_bytes);
    if (block_) std::memcpy(data() + piece.offset, piece.bytes.data(), piece.bytes.size());
    missing_ -= piece.bytes.size();
    return missing_ == 0;
  }

  /// After that. Nothing if there was no memory for it.
  std::optional<Snapshot> take() {
    assert(missing_ == 0);
    if (!block_) return std::nullopt;
    const char* const first = data();
    return snapshot_in({std::exchange(block_, nullptr), first});
  }

  /// For a snapshot that rank 0 has made itself. False if a newer one has been seen.
  bool supersede(uint64_t number) {
    if (number < number_) return false;
    *this = {};
    number_ = number;
    return true;
  }

  bool has_had(uint64_t number) const { return number_ >= number && missing_ == 0; }

 private:
  char* data() const { return static_cast<char*>(block_->data()); }

  void begin(const SnapshotPiece& piece) {
    number_ = piece.number;
    missing_ = piece.whole_bytes;
    try {
      block_ = std::make_shared<Block>();
      block_->resize(piece.whole_bytes);
    } catch (const std::bad_alloc&) {
      block_.reset();
    }
  }

  uint64_t number_ = 0;
  uint64_t missing_ = 0;
  std::shared_ptr<Block> block_;
};

}  // namespace posse
