#include "driver/checkpoint_files.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>

#include "cnf/decompress.hpp"
#include "driver/output_file.hpp"

namespace posse {
namespace {

constexpr const char* kLeftAsItIs = "; it is left as it is";

bool file_exists(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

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

void write_durably(const std::string& path, std::string_view text) {
  OutputFile file(path);
  file.write(text);
  file.commit(/*durable=*/true);
}

}  // namespace

std::string steps_path(const std::string& checkpoint_path) { return checkpoint_path + ".steps"; }

std::string proved_path(const std::string& checkpoint_path) { return checkpoint_path + ".proved"; }

/// Open and locked to the end of the run, since two runs would overwrite each other's steps.
class CheckpointFiles::StepsFile {
 public:
  explicit StepsFile(std::string path) : path_(std::move(path)) {
    constexpr mode_t kMode = 0666;
    descriptor_ = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, kMode);
    if (descriptor_ < 0) throw WriteError(path_, errno);
    // Some file systems have no locks, and give another error.
    if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
    close(descriptor_);
    throw UserError(path_ + ": another run is using this checkpoint");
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

CheckpointFiles::CheckpointFiles(std::string path, const FormulaStamp& stamp)
    : path_(std::move(path)), stamp_(stamp) {}

std::optional<Checkpoint> CheckpointFiles::read(bool proving) {
  if (!file_exists(path_)) {
    if (!file_exists(steps_path(path_))) return std::nullopt;
    throw UserError(path_ + ": the checkpoint is missing, though " + steps_path(path_) +
                    " is there; remove that too to start afresh");
  }
  if (proving && file_exists(steps_path(path_)))
    steps_ = std::make_shared<StepsFile>(steps_path(path_));
  const std::string text = checkpoint_text(path_);
  try {
    Checkpoint checkpoint = parse_checkpoint(text, stamp_);
    found_ = checkpoint.proof ? Found::Proved : Found::Unproved;
    return checkpoint;
  } catch (const UserError& error) {
    throw UserError(path_ + ": " + error.what() + kLeftAsItIs);
  }
}

SavedProof CheckpointFiles::read_steps(const Checkpoint& checkpoint, const Formula& formula) const {
  const std::string path = steps_path(path_);
  if (!steps_ && checkpoint.proof->bytes > 0) {
    throw UserError(path + ": the saved steps of the proof are missing, so " + path_ +
                    " resumes only without --proof");
  }
  try {
    const auto read = [file = steps_](uint64_t offset, size_t size) {
      return file->read(offset, size);
    };
    return {checkpoint, formula, read, path};
  } catch (const UserError& error) {
    throw UserError(error.what() + std::string(kLeftAsItIs));
  }
}

void CheckpointFiles::write_steps(uint64_t offset, std::string_view steps) {
  // Steps without a checkpoint are refused, so they must never be there first.
  if (found_ == Found::Nothing) {
    Checkpoint empty;
    empty.proof.emplace();
    write(empty);
  }
  if (!steps_) steps_ = std::make_shared<StepsFile>(steps_path(path_));
  steps_->write(offset, steps);
}

void CheckpointFiles::write(const Checkpoint& checkpoint) {
  if (found_ == Found::Proved && !checkpoint.proof)
    write_durably(proved_path(path_), checkpoint_text(path_));
  if (steps_) steps_->finish(checkpoint.proof->bytes);
  write_durably(path_, format_checkpoint(checkpoint, stamp_));
  found_ = checkpoint.proof ? Found::Proved : Found::Unproved;
}

}  // namespace posse
