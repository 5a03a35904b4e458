// An engine's ends of checkpoints and of the boundaries between epochs, if its kind declares that
// it saves.
#pragma once

#include "snapshot/snapshot.hpp"

namespace posse {

/// The rank writes this.
struct SnapshotInbox {
  /// The request after the search has ended. The engine should then cut short what it is doing.
  static constexpr uint64_t kLast = UINT64_MAX;

  /// Where an earlier epoch's search stopped, or null. It outlives the engine.
  const Snapshot* inherited = nullptr;
  /// The number of the checkpoint for which a snapshot is wanted, or 0.
  uint64_t request = 0;
  /// Whether the engine may pause while it makes one. That would change a deterministic run.
  bool may_pause = false;
  /// The formula's variables from here on were added by earlier epochs.
  Var input_variables = 0;
};

/// The engine writes this, and the rank takes the snapshot away.
struct SnapshotOutbox {
  /// The last request that it has answered, even if it had no memory for a snapshot.
  uint64_t answered = 0;
  /// Whether it had none, until the rank has said so.
  bool lacked_memory = false;
  /// A proof deletes none of its clauses until the engine has put another here.
  std::optional<Snapshot> latest;
  /// How many of the input's variables were neither fixed nor removed a short while ago.
  std::optional<Var> open_variables;
  /// Whether it leaves the rewriting of the formula to another engine, whose snapshot is better.
  bool follows = false;
};

}  // namespace posse
