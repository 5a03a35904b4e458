#pragma once

#include "exchange/checkpoint.hpp"

namespace posse {

/// Where rank 0 keeps what it saves. Every fault is a UserError. No two calls overlap.
class Storage {
 public:
  virtual ~Storage() = default;

  /// The steps of the proof, which come before the checkpoint that rests on them. `offset` is at or
  /// after the end of those that the last checkpoint counts on.
  virtual void write_steps(uint64_t offset, std::string_view steps) = 0;
  /// Fewer than `size` bytes only at the end. Unlike the others, it may overlap with `write`.
  virtual std::string read_steps(uint64_t offset, size_t size) = 0;
  /// For messages.
  virtual std::string steps_name() const = 0;
  /// It may be called on a second thread.
  virtual void write(const Checkpoint& checkpoint) = 0;
};

}  // namespace posse
