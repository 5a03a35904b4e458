#include "base/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <optional>
#include <utility>

namespace posse {
namespace {

namespace fs = std::filesystem;

/// The regular file that `path` leads to, which need not exist; nothing for any other kind.
std::optional<fs::path> replaceable_target(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int links = 0; links < kMostLinks; ++links) {
    const fs::file_status status = fs::symlink_status(path, error);
    if (!fs::exists(status) || fs::is_regular_file(status)) return path;
    // The links in /proc stand for open descriptors, whatever file those have.
    const fs::path folder = fs::weakly_canonical(path.parent_path(), error);
    if (!fs::is_symlink(status) || folder.string().starts_with("/proc/")) break;
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return std::nullopt;
}

/// The descriptor of standard output or standard error, if `path` is written through to one.
std::optional<int> standard_stream(const std::string& path) {
  if (path == "-") return STDOUT_FILENO;
  struct stat named {};
  if (replaceable_target(path) || stat(path.c_str(), &named) != 0) return std::nullopt;
  // Many streams may lead to /dev/null without being one.
  if (path == "/dev/null") return std::nullopt;
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat held {};
    if (fstat(stream, &held) == 0 && held.st_dev == named.st_dev && held.st_ino == named.st_ino)
      return stream;
  }
  return std::nullopt;
}

/// False if the wait was given up.
bool wait_for_room(int descriptor, const Impatience& impatient) {
  constexpr int kMilliseconds = 1000;
  pollfd request{descriptor, POLLOUT, 0};
  return poll(&request, 1, kMilliseconds) != 0 || !impatient || !impatient();
}

}  // namespace

WriteError::WriteError(std::string_view path, int error)
    : UserError(fmt::format("{}: cannot write: {}", path,
                            error == EAGAIN ? "its reader takes nothing" : std::strerror(error))),
      number(error) {}

AtomicFile::AtomicFile(std::string path, int descriptor, Impatience impatient)
    : path_(std::move(path)), descriptor_(descriptor), impatient_(std::move(impatient)) {}

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)) {
  constexpr mode_t kMode = 0666;
  if (const auto stream = standard_stream(path_)) {
    // Opened anew, a file would have a second position, and the two would overwrite each other.
    descriptor_ = fcntl(*stream, F_DUPFD_CLOEXEC, 0);
    if (descriptor_ < 0) throw WriteError(path_, errno);
    return;
  }
  if (const auto target = replaceable_target(path_)) {
    target_ = target->string();
    temporary_ = fmt::format("{}.{}.tmp", target_, getpid());
  }
  const std::string& name = temporary_.empty() ? path_ : temporary_;
  const int flags = temporary_.empty() ? O_APPEND : O_CREAT | O_TRUNC | O_NOFOLLOW;
  descriptor_ = open(name.c_str(), O_WRONLY | O_CLOEXEC | flags, kMode);
  if (descriptor_ < 0) throw WriteError(path_, errno);
}

AtomicFile::~AtomicFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void AtomicFile::write(std::string_view bytes) {
  if (const int error = write_all(descriptor_, bytes, impatient_)) throw WriteError(path_, error);
}

void AtomicFile::sync() {
  if (fsync(descriptor_) != 0 && errno != EINVAL) throw WriteError(path_, errno);
}

void AtomicFile::commit() {
  if (close(std::exchange(descriptor_, -1)) != 0) throw WriteError(path_, errno);
  if (!temporary_.empty() && rename(temporary_.c_str(), target_.c_str()) != 0)
    throw WriteError(path_, errno);
  temporary_.clear();
}

bool is_standard_output(const std::string& path) { return standard_stream(path) == STDOUT_FILENO; }

bool is_standard_stream(const std::string& path) { return standard_stream(path).has_value(); }

void check_writable(const std::string& path) {
  if (is_standard_stream(path)) return;
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) throw WriteError(path, EISDIR);
  if (fs::exists(path, ignored) && access(path.c_str(), W_OK) != 0) throw WriteError(path, errno);
  // Opening a pipe would wait for its reader, and closing it would end that reader's input.
  if (replaceable_target(path)) const AtomicFile trial(path);
}

int write_all(int descriptor, std::string_view bytes, const Impatience& impatient) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<size_t>(count));
    } else if (errno == EAGAIN) {
      if (!wait_for_room(descriptor, impatient)) return EAGAIN;
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

}  // namespace posse
