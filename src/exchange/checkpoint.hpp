#pragma once

// What a run hands on to the next, and its file. docs/reference/formats.md defines the format.

#include <string>
#include <string_view>

#include "cdcl/snapshot.hpp"
#include "exchange/elites.hpp"

namespace posse {

/// zlib's checksum of `bytes`, after others that had the checksum `before`.
uint32_t crc_of(std::string_view bytes, uint32_t before = 0);

/// Which saved steps of a proof a checkpoint rests on: the first so many bytes of their file.
struct ProofMark {
  void extend(std::string_view steps) {
    bytes += steps.size();
    crc = crc_of(steps, crc);
  }
  bool operator==(const ProofMark&) const = default;

  uint64_t bytes = 0;
  uint32_t crc = 0;
  /// How many variables they define. Those follow the input's.
  Var variables = 0;
};

struct Checkpoint {
  /// Deeper refutations are not kept, which bounds the file.
  static constexpr size_t kLongestCube = 256;

  bool operator==(const Checkpoint&) const = default;
  /// Whether it has the empty clause, so that at most the proof is left to be written.
  bool is_refuted() const { return clauses.size() == 1 && clauses[0].empty(); }
  Var proof_variables() const { return proof ? proof->variables : 0; }

  /// Each follows from the input.
  ClauseList clauses = {};
  /// Best first.
  std::vector<Elite> elites = {};
  /// Paths in one decision tree. Every model lies in one of them.
  std::vector<Cube> open{Cube()};
  /// Where one CDCL engine was. All of the next run's begin there.
  std::optional<cdcl::Snapshot> search = {};
  /// Set if all the above is proved.
  std::optional<ProofMark> proof = {};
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

/// What it holds, for people.
std::string summary_of(const Checkpoint& checkpoint);

constexpr std::string_view kCheckpointMagic = "posse-checkpoint ";

std::string format_checkpoint(const Checkpoint& checkpoint, const FormulaStamp& stamp);
/// Throws a UserError unless `text` is a whole checkpoint of that formula.
Checkpoint parse_checkpoint(std::string_view text, const FormulaStamp& stamp);
/// The line that ends a checkpoint whose other lines are `body`.
std::string checksum_line(std::string_view body);

}  // namespace posse
