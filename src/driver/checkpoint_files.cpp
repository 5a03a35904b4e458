#include "driver/checkpoint_files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cstring>
#include <system_error>

#include "base/draft.hpp"
#include "cnf/decompress.hpp"
#include "driver/output_file.hpp"
#include "driver/outputs.hpp"

namespace posse {
namespace {

/// Unpacked. It stops early in a file that is no checkpoint.
std::string checkpoint_text(const std::string& path) {
  std::unique_ptr<ByteSource> source = open_file(path);
  try {
    source = decompressed(std::move(source));
    std::string text;
    std::vector<char> piece(size_t{1} << 16);
    while (const size_t count = source->read(piece)) {
      text.append(piece.data(), count);
      if (text.size() >= kCheckpointMagic.size() && !text.starts_with(kCheckpointMagic)) break;
    }
    return text;
  } catch (const ReadError& error) {
    throw UserError(path + ": " + error.cause);
  }
}

}  // namespace

class CheckpointFiles::StepsFile {
 public:
  /// A new one gets the mode of the `checkpoint`.
  explicit StepsFile(const std::string& checkpoint) : path_(steps_path(checkpoint)) {
    constexpr mode_t kPrivate = 0600;
    const bool is_new = !has_content(path_);
    descriptor_ = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, kPrivate);
    if (descriptor_ < 0) throw WriteError(path_, errno);
    if (!is_new) return;
    copy_permissions(checkpoint, descriptor_);
    try {
      sync_folder_of(path_);
    } catch (const std::system_error& error) {
      close(descriptor_);
      throw WriteError(path_, error.code().value());
    }
  }
  StepsFile(const StepsFile&) = delete;
  StepsFile& operator=(const StepsFile&) = delete;
  ~StepsFile() { close(descriptor_); }

  std::string read(uint64_t offset, size_t size) const {
    std::string bytes(size, 0);
    size_t done = 0;
    while (done < size) {
      const ssize_t count =
          pread(descriptor_, &bytes[done], size - done, static_cast<off_t>(offset + done));
      if (count == 0) break;
      if (count > 0)
        done += static_cast<size_t>(count);
      else if (errno != EINTR)
        throw UserError(path_ + ": cannot read: " + std::strerror(errno));
    }
    bytes.resize(done);
    return bytes;
  }

  void write(uint64_t offset, std::string_view bytes) const {
    if (lseek(descriptor_, static_cast<off_t>(offset), SEEK_SET) < 0)
      throw WriteError(path_, errno);
    if (const int error = write_all(descriptor_, bytes)) throw WriteError(path_, error);
  }

  /// Drops what an unfinished save has left after `size` bytes, and waits for the disk.
  void finish(uint64_t size) const {
    if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0 ||
        (fsync(descriptor_) != 0 && errno != EINVAL))
      throw WriteError(path_, errno);
  }

 private:
  std::string path_;
  int descriptor_;
};

std::string CheckpointFiles::lock_of(const std::string& path) {
  return file_behind(path).value_or(path) + ".posse-lock";
}

std::vector<std::string> CheckpointFiles::companions_of(const std::string& path) {
  return {steps_path(path), proved_path(path), lock_of(path)};
}

bool CheckpointFiles::lock(const Impatience& impatient) {
  try {
    return lease_.emplace(lock_of(path_)).take(impatient);
  } catch (const Lease::Taken& taken) {
    throw UserError(fmt::format(
        "{}: another run is using this checkpoint ({}); wait for it, or name another file", path_,
        taken.holder));
  }
}

void CheckpointFiles::check_lock() {
  if (is_locked()) return;
  throw UserError(fmt::format("{}: not saved, because {} is gone or has passed to another run",
                              path_, lock_of(path_)));
}

std::optional<Checkpoint> CheckpointFiles::read(const FormulaStamp& stamp,
                                                const Settings& settings) {
  stamp_ = stamp;
  const bool proving = settings.proving;
  const bool has_steps = has_content(steps_path(path_));
  if (!has_content(path_)) {
    if (!has_steps) return std::nullopt;
    throw UserError(path_ + ": the checkpoint is missing, though " + steps_path(path_) +
                    " is there; remove that too to start afresh");
  }
  Checkpoint checkpoint = parse(path_);
  found_ = checkpoint.proof ? Found::Proved : Found::Unproved;
  if (proving && !checkpoint.proof) {
    checkpoint = proved_instead_of(std::move(checkpoint));
  } else if (!proving && checkpoint.proof && !checkpoint.state.is_refuted()) {
    copy_path_ = proved_path(path_);
    check_replaceable({OutputKind::Checkpoint, copy_path_});
    warning_ = "this checkpoint holds a proof, which ends without --proof";
  }
  if (!copy_path_.empty()) {
    warning_ = fmt::format("{}: {}; before it is replaced, it is copied to {}", path_, warning_,
                           copy_path_);
  }
  if (proving && has_steps) steps_ = std::make_shared<StepsFile>(path_);
  check_fit(checkpoint, settings);
  return checkpoint;
}

void CheckpointFiles::check_fit(const Checkpoint& checkpoint, const Settings& settings) const {
  if (settings.counting_falsifications && checkpoint.simplification) {
    throw UserError(path_ +
                    ": this checkpoint has a simplified formula, and --falsifications counts the "
                    "input's clauses; resume without that, or name another checkpoint");
  }
  if (!settings.proving || !checkpoint.proof) return;
  if (!settings.extension && checkpoint.proof->variables > 0) {
    throw UserError(path_ +
                    ": the saved steps of the proof define new variables, which --no-extension "
                    "and --lrat rule out; resume without these (for LRAT, with --proof-format "
                    "lrat), or name another checkpoint to start afresh");
  }
  if (!steps_ && checkpoint.proof->bytes > 0) {
    throw UserError(steps_name() + ": the saved steps of the proof are missing, so " + path_ +
                    " resumes only without --proof");
  }
}

Checkpoint CheckpointFiles::parse(const std::string& path) const {
  const std::string text = checkpoint_text(path);
  try {
    return parse_checkpoint(text, stamp_);
  } catch (const UserError& error) {
    throw UserError(fmt::format("{}: {}{}; to start afresh, name another file or remove this one",
                                path, error.what(), kLeftAsItIs));
  }
}

/// Its clauses and refutations come without their derivations.
Checkpoint CheckpointFiles::proved_instead_of(Checkpoint unproved) {
  copy_path_ = unused_name(path_ + ".unproved");
  warning_ = "this checkpoint holds no proof, so --proof ";
  if (!has_content(steps_path(path_))) {
    // Those of a simplified formula have its variables and its scores.
    warning_ += unproved.simplification ? "starts afresh" : "takes only its assignments";
    if (unproved.simplification) return {};
    return {.state = {.elites = std::move(unproved.state.elites)}};
  }
  const std::string earlier = proved_path(path_);
  Checkpoint proved = has_content(earlier) ? parse(earlier) : Checkpoint();
  if (!proved.proof) {
    throw UserError(fmt::format(
        "{}: these steps of a proof belong to a checkpoint that is neither at {} nor at {}; put "
        "that back, or remove them",
        steps_path(path_), path_, earlier));
  }
  warning_ += "goes on from " + earlier;
  return proved;
}

std::string CheckpointFiles::read_steps(uint64_t offset, size_t size) {
  return steps_->read(offset, size);
}

std::string CheckpointFiles::steps_name() const { return steps_path(path_); }

void CheckpointFiles::write_steps(uint64_t offset, std::string_view steps) {
  check_lock();
  // Steps without a checkpoint of theirs are refused, so they must never be there first.
  if (!steps_ && found_ != Found::Proved) write({.proof = ProofMark()});
  if (!steps_) steps_ = std::make_shared<StepsFile>(path_);
  steps_->write(offset, steps);
}

void CheckpointFiles::write(const Checkpoint& checkpoint) {
  check_lock();
  if (!copy_path_.empty()) {
    OutputFile copy(copy_path_, path_);
    copy.write(checkpoint_text(path_));
    copy.commit();
  }
  copy_path_.clear();
  if (steps_) steps_->finish(checkpoint.proof->bytes);
  OutputFile file(path_);
  write_checkpoint(checkpoint, stamp_, [&](std::string_view text) { file.write(text); });
  file.commit();
  found_ = checkpoint.proof ? Found::Proved : Found::Unproved;
}

void CheckpointFiles::remove() {
  if (found_ == Found::Nothing) return;
  if (std::exchange(steps_, nullptr)) unlink(steps_path(path_).c_str());
  unlink(file_behind(path_).value_or(path_).c_str());
  found_ = Found::Nothing;
}

}  // namespace posse
