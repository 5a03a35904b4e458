// The files of a checkpoint, on rank 0. The checkpoint itself is replaced whole. The proof's steps
// lie beside it in a file that only grows, and of which the checkpoint says how much counts. So
// wherever the process is killed, the two still belong together.
#pragma once

#include <atomic>

#include "base/lease.hpp"
#include "exchange/checkpoint_text.hpp"
#include "planning/settings.hpp"
#include "runtime/storage.hpp"

namespace posse {

/// Ends a message that refuses a file.
constexpr const char* kLeftAsItIs = "; it is left as it is";

/// Every fault is a UserError that names the file. A file that is refused is left as it is.
class CheckpointFiles final : public Storage {
 public:
  static std::string steps_path(const std::string& path) { return path + ".steps"; }
  /// Where a run without a proof leaves a checkpoint that has one.
  static std::string proved_path(const std::string& path) { return path + ".proved"; }
  /// The file of the Lease that a run must hold on all the others.
  static std::string lock_of(const std::string& path);
  /// The fixed names that a checkpoint at `path` needs for files of its own.
  static std::vector<std::string> companions_of(const std::string& path);

  explicit CheckpointFiles(std::string path) : path_(std::move(path)) {}

  /// Before all else. False if `impatient` has ended the wait for another host's lock.
  bool lock(const Impatience& impatient);
  bool is_locked() { return lease_ && lease_->is_held(); }
  void unlock() { lease_.reset(); }

  /// What a run on the input with this `stamp` begins from, if anything. For one that is proving,
  /// all of it is proved.
  std::optional<Checkpoint> read(const FormulaStamp& stamp, const Settings& settings);
  /// What the user should know if the run has a proof and the file none, or the reverse.
  const std::string& warning() const { return warning_; }

  void write_steps(uint64_t offset, std::string_view steps) override;
  std::string read_steps(uint64_t offset, size_t size) override;
  std::string steps_name() const override;
  /// Returns once it would outlast a crash of the host.
  void write(const Checkpoint& checkpoint) override;
  /// Whether no checkpoint was read or written so far.
  bool is_unused() const { return found_ == Found::Nothing; }
  void remove();

 private:
  class StepsFile;

  Checkpoint parse(const std::string& path) const;
  Checkpoint proved_instead_of(Checkpoint unproved);
  void check_fit(const Checkpoint& checkpoint, const Settings& settings) const;
  void check_lock();

  std::string path_;
  FormulaStamp stamp_;
  std::optional<Lease> lease_;
  enum class Found { Nothing, Unproved, Proved };
  /// What is at `path_` now.
  std::atomic<Found> found_ = Found::Nothing;
  /// Where that is copied before it is replaced, if this run cannot carry all of it on.
  std::string copy_path_;
  std::string warning_;
  std::shared_ptr<StepsFile> steps_;
};

}  // namespace posse
