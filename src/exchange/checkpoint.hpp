// The value that passes from one epoch to the next, in memory or through a file.
#pragma once

#include <string>
#include <string_view>

#include "base/crc.hpp"
#include "exchange/elites.hpp"
#include "snapshot/snapshot.hpp"

namespace posse {

/// What the searches of one epoch leave to those of the next. It is all about that one's formula.
struct Handover {
  bool operator==(const Handover&) const = default;
  /// Whether it has the empty clause, so that at most the proof is left to be written.
  bool is_refuted() const { return clauses.size() == 1 && clauses[0].empty(); }

  /// Each follows from the formula.
  ClauseList clauses = {};
  /// Best first.
  std::vector<Elite> elites = {};
  /// Paths in one decision tree. If the input has a model, the formula has one in these.
  std::vector<Cube> open{Cube()};
  /// Where one CDCL engine was. All of the next epoch's begin there.
  std::optional<Snapshot> search = {};
};

/// A formula that stands in for the input: either both have a model or neither.
struct Simplification {
  bool operator==(const Simplification&) const = default;
  /// An assignment to the input's variables, which is a model if `values` is one of `formula`.
  Assignment to_input(Assignment values) const;

  /// The input's variables keep their numbers, and the added ones follow them.
  Formula formula;
  /// The clauses that have left with their variables, as in a Snapshot.
  Formula removed;
  /// For each added variable, its number in the saved steps. Without a proof they mean nothing.
  ConstArray<Var> added;
  /// So many clauses of the formula, its last, are a Restriction of those before.
  uint32_t restricting_clauses = 0;
};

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
  /// A file keeps no deeper refutations, which bounds it.
  static constexpr size_t kLongestCube = 256;

  bool operator==(const Checkpoint&) const = default;

  Handover state = {};
  /// Set if `state` is about another formula than the input.
  std::optional<Simplification> simplification = {};
  /// Set if all the above is proved.
  std::optional<ProofMark> proof = {};
};

/// What it holds, for people.
std::string summary_of(const Checkpoint& checkpoint);

}  // namespace posse
