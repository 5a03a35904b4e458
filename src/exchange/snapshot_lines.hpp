// A Snapshot as lines of a checkpoint. docs/reference/formats.md defines them.
#pragma once

#include "exchange/checkpoint_line.hpp"
#include "exchange/line_writer.hpp"

namespace posse {

/// A line for each added variable, with its number in the proof if it is `proved`.
void write_added(LineWriter& out, std::string_view key, const ConstArray<Var>& added, bool proved);
/// That number, which is below `proof_variables`; 0 if there is no proof.
Var take_added(CheckpointLine& line, std::optional<Var> proof_variables);

/// The lines after `search`.
void write_snapshot(LineWriter& out, const Snapshot& snapshot, bool proved);

class SnapshotParser {
 public:
  /// `proof_variables` counts the input's and the proof's own together, if there is a proof.
  SnapshotParser(Var user_variables, std::optional<Var> proof_variables)
      : user_variables_(user_variables), proof_variables_(proof_variables) {}

  /// False if `line` is none of the lines after `search` in that `version` of the format.
  bool take(CheckpointLine& line, int version);
  /// It may have a flaw.
  Snapshot finish() &&;

 private:
  Var variables() const { return user_variables_ + static_cast<Var>(added_.size()); }

  Var user_variables_;
  std::optional<Var> proof_variables_;
  std::vector<Var> added_;
  std::vector<Snapshot::Active> active_;
  std::vector<Lit> fixed_;
  ClauseList irredundant_;
  ClauseList learned_;
  std::vector<Snapshot::Merit> merits_;
  ClauseList removed_;
  std::vector<Snapshot::Replacement> replacements_;
  Schedule schedule_;
  bool needs_formula_ = false;
};

}  // namespace posse
