// The files of a checkpoint, on rank 0. The checkpoint itself is replaced whole. The proof's steps
// lie beside it in a file that only grows, and of which the checkpoint says how much counts. So
// wherever the process is killed, the two still belong together.
#pragma once

#include "exchange/saved_proof.hpp"

namespace posse {

/// Every fault is a UserError that names the file. A file that is refused is left as it is.
class CheckpointFiles {
 public:
  /// The file of the Lease that a run must hold on all the others.
  static std::string lock_of(const std::string& path);
  /// The fixed names that a checkpoint at `path` needs for files of its own.
  static std::vector<std::string> companions_of(const std::string& path);

  CheckpointFiles(std::string path, const FormulaStamp& stamp);

  /// What a run begins from, if anything. For one that is `proving`, all of it is proved.
  std::optional<Checkpoint> read(bool proving);
  /// What the user should know if the run has a proof and the file none, or the reverse.
  const std::string& warning() const { return warning_; }
  /// For the checkpoint that was read, if it has a proof.
  SavedProof read_steps(const Checkpoint& checkpoint, const Formula& formula) const;

  /// `offset` is at or after the end of the steps that the checkpoint on disk counts on.
  void write_steps(uint64_t offset, std::string_view steps);
  /// Returns once it would outlast a crash of the host.
  void write(const Checkpoint& checkpoint);
  /// Whether no checkpoint was read or written so far.
  bool is_unused() const { return found_ == Found::Nothing; }
  void remove();

 private:
  class StepsFile;

  Checkpoint parse(const std::string& path) const;
  Checkpoint proved_instead_of(Checkpoint unproved);
  /// With the mode of the checkpoint.
  void write_file(const std::string& path, std::string_view text) const;

  std::string path_;
  FormulaStamp stamp_;
  /// What is at `path_` now.
  enum class Found { Nothing, Unproved, Proved } found_ = Found::Nothing;
  /// Where that is copied before it is replaced, if this run cannot carry all of it on.
  std::string copy_path_;
  std::string warning_;
  std::shared_ptr<StepsFile> steps_;
};

}  // namespace posse
