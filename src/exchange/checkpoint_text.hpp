// A checkpoint as a file. docs/reference/formats.md defines the format.
#pragma once

#include <functional>

#include "exchange/checkpoint.hpp"

namespace posse {

/// Ties a checkpoint to its input.
struct FormulaStamp {
  static FormulaStamp of(const Formula& formula) {
    return {formula.hash(), formula.variables(), formula.size()};
  }

  uint64_t hash = 0;
  Var variables = 0;
  uint32_t clauses = 0;
};

constexpr std::string_view kCheckpointMagic = "posse-checkpoint ";

/// Gives `sink` the text in pieces, in the earliest format that can hold it.
void write_checkpoint(const Checkpoint& checkpoint, const FormulaStamp& stamp,
                      const std::function<void(std::string_view)>& sink);
/// Throws a UserError unless `text` is a whole checkpoint of that formula.
Checkpoint parse_checkpoint(std::string_view text, const FormulaStamp& stamp);
/// The line that ends a checkpoint whose other lines have this checksum.
std::string checksum_line(uint32_t crc);

}  // namespace posse
