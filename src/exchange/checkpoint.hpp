#pragma once

// What a run hands on to the next, and its file. docs/formats.md defines the format.

#include <string>
#include <string_view>

#include "exchange/elites.hpp"

namespace posse {

struct Checkpoint {
  /// Deeper refutations are not kept, which bounds the file.
  static constexpr size_t kLongestCube = 256;

  bool operator==(const Checkpoint&) const = default;

  /// Each follows from the input.
  ClauseList clauses;
  /// Best first.
  std::vector<Elite> elites;
  /// Paths in one decision tree. Every model lies in one of them.
  std::vector<Cube> open{Cube()};
};

/// Ties a checkpoint to its formula.
struct FormulaStamp {
  static FormulaStamp of(const Formula& formula) {
    return {formula.hash(), formula.variables(), formula.size()};
  }

  uint64_t hash = 0;
  Var variables = 0;
  uint32_t clauses = 0;
};

constexpr std::string_view kCheckpointMagic = "posse-checkpoint ";

std::string format_checkpoint(const Checkpoint& checkpoint, const FormulaStamp& stamp);
/// Throws a UserError unless `text` is a whole checkpoint of that formula.
Checkpoint parse_checkpoint(std::string_view text, const FormulaStamp& stamp);
/// The line that ends a checkpoint whose other lines are `body`.
std::string checksum_line(std::string_view body);

}  // namespace posse
