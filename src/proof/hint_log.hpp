#pragma once

// The hints of one log, apart from its steps: a checkpoint needs none, and the pruning only those
// of the steps that it keeps.
//
// A hint is a hash of eight bytes. But conflicts that are near in time use the same clauses, mostly
// in the same order. So a table remembers the latest hash in each slot, and the two slots that
// have last followed it. A hint then takes two bits if it is one of those, its slot's number
// besides if it is in the table, and all eight bytes only if it is new. Each block of chains begins
// with an empty table, so the blocks can be read in any order. After one with many new hashes, the
// next is *wide*: it has a larger table and lasts longer.

#include <optional>
#include <vector>

#include "proof/scratch_file.hpp"

namespace posse {

class HintLog {
 public:
  /// It makes a ScratchFile in `folder` once a block is full.
  explicit HintLog(std::string folder) : folder_(std::move(folder)) {}

  /// Returns the chain's number, which wraps around.
  uint32_t add(std::span<const uint64_t> chain);
  /// Ends the writing. The chains must be read from the last to the first, and any may be left out.
  /// After a fault the result is empty.
  void read(uint32_t number, std::vector<uint64_t>& chain);

  uint64_t bytes() const { return coded_bytes_; }
  /// Empty while all is well.
  std::string_view fault() const { return file_ ? file_->fault() : std::string_view(); }

 private:
  /// Its chains lie between two stretches of zeros, so that a word can be read at any byte.
  struct Block {
    uint64_t first_chain;
    uint64_t offset;
    bool is_wide;
  };
  struct Slot {
    /// While the block is read: where the hash is among its bytes.
    uint64_t hash;
    /// Two slots, the later one in the low half.
    uint64_t successors;
  };

  void begin_block();
  void encode(std::span<const uint64_t> chain);
  /// Drops the blocks after that of the chain `cursor_`, and decodes that.
  bool load_block();
  void decode();

  std::string folder_;
  std::optional<ScratchFile> file_;
  std::vector<Block> blocks_;
  uint64_t chains_ = 0;
  uint64_t coded_bytes_ = 0;

  // The last block.
  std::string bytes_;
  size_t used_ = 0;
  size_t hints_ = 0;
  size_t new_hashes_ = 0;
  std::vector<Slot> slots_;

  // While it is read.
  std::optional<uint64_t> cursor_;
  std::vector<uint32_t> places_;  // by hint: where its hash is among the bytes
  std::vector<uint32_t> starts_;  // by chain: its first hint
};

}  // namespace posse
