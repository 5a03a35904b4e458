// CDCL's snapshot as lines of a checkpoint. docs/reference/formats.md defines them.
#pragma once

#include "cdcl/snapshot.hpp"
#include "exchange/checkpoint_line.hpp"

namespace posse {

/// The lines after `search`. With `proved`, the added variables get their numbers in the proof.
void append_snapshot(std::string& text, const cdcl::Snapshot& snapshot, bool proved);

/// False if `line` is none of those lines. `proof_variables` counts the input's and the proof's
/// own together, if there is a proof. The whole may still have a flaw.
bool take_snapshot_line(CheckpointLine& line, cdcl::Snapshot& snapshot,
                        std::optional<Var> proof_variables);

}  // namespace posse
