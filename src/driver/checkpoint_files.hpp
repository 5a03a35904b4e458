// The files of a checkpoint, on rank 0. The checkpoint itself is replaced whole. The proof's steps
// lie beside it in a file that only grows, and of which the checkpoint says how much counts. So
// wherever the process is killed, the two still belong together.
#pragma once

#include "exchange/saved_proof.hpp"

namespace posse {

/// Where the proof's steps are saved.
std::string steps_path(const std::string& checkpoint_path);
/// Where a run without a proof leaves a checkpoint that has one.
std::string proved_path(const std::string& checkpoint_path);

/// Every fault is a UserError that names the file. A file that is refused is left as it is.
class CheckpointFiles {
 public:
  CheckpointFiles(std::string path, const FormulaStamp& stamp);

  /// Nothing if there is no checkpoint yet. A run that is `proving` first locks the steps.
  std::optional<Checkpoint> read(bool proving);
  /// For the checkpoint that was read, if it has a proof.
  SavedProof read_steps(const Checkpoint& checkpoint, const Formula& formula) const;

  /// `offset` is at or after the end of the steps that the checkpoint on disk counts on.
  void write_steps(uint64_t offset, std::string_view steps);
  /// Returns once it would outlast a crash of the host.
  void write(const Checkpoint& checkpoint);

 private:
  class StepsFile;

  std::string path_;
  FormulaStamp stamp_;
  /// What is at `path_` now.
  enum class Found { Nothing, Unproved, Proved } found_ = Found::Nothing;
  std::shared_ptr<StepsFile> steps_;
};

}  // namespace posse
