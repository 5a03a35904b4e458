#include "base/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "base/clock.hpp"
#include "base/draft.hpp"

namespace posse {
namespace {

namespace fs = std::filesystem;

/// The descriptor of standard output or standard error, if `path` is written through to one.
std::optional<int> standard_stream(const std::string& path) {
  if (path == "-") return STDOUT_FILENO;
  struct stat named {};
  if (file_behind(path) || stat(path.c_str(), &named) != 0) return std::nullopt;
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
  constexpr int kMilliseconds = 100;
  pollfd request{descriptor, POLLOUT, 0};
  // A signal ends a poll early.
  for (const double end = wall_seconds() + 1; wall_seconds() < end;) {
    if (poll(&request, 1, kMilliseconds) > 0) return true;
  }
  return !impatient || !impatient();
}

}  // namespace

WriteError::WriteError(std::string_view path, int error)
    : UserError(fmt::format("{}: cannot write: {}", path,
                            error == EAGAIN ? "its reader takes nothing" : std::strerror(error))),
      number(error) {}

AtomicFile::AtomicFile(std::string path, int descriptor, Impatience impatient)
    : path_(std::move(path)), stream_(descriptor), impatient_(std::move(impatient)) {}

AtomicFile::AtomicFile(std::string path, const std::string& model) : path_(std::move(path)) {
  if (const auto target = file_behind(path_)) {
    try {
      draft_ = std::make_unique<Draft>(*target, model);
    } catch (const std::system_error& error) {
      throw WriteError(path_, error.code().value());
    }
    return;
  }
  // Opened anew, a file would have a second position, and the two would overwrite each other.
  const auto standard = standard_stream(path_);
  stream_ = standard ? fcntl(*standard, F_DUPFD_CLOEXEC, 0)
                     : open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  if (stream_ < 0) throw WriteError(path_, errno);
}

AtomicFile::~AtomicFile() {
  if (stream_ >= 0) close(stream_);
}

void AtomicFile::write(std::string_view bytes) {
  if (const int error = write_all(draft_ ? draft_->descriptor() : stream_, bytes, impatient_))
    throw WriteError(path_, error);
}

void AtomicFile::commit() {
  if (!draft_) {
    if (close(std::exchange(stream_, -1)) != 0) throw WriteError(path_, errno);
    return;
  }
  try {
    std::exchange(draft_, nullptr)->publish();
  } catch (const std::system_error& error) {
    throw WriteError(path_, error.code().value());
  }
}

std::optional<std::string> file_behind(const std::string& path) {
  constexpr int kMostLinks = 40;
  if (path == "-") return std::nullopt;
  fs::path file = path;
  std::error_code error;
  for (int links = 0; links < kMostLinks; ++links) {
    const fs::file_status status = fs::symlink_status(file, error);
    if (!fs::exists(status) || fs::is_regular_file(status)) return file.string();
    // The links in /proc stand for open descriptors, whatever file those have.
    const fs::path folder = fs::weakly_canonical(file.parent_path(), error);
    if (!fs::is_symlink(status) || folder.string().starts_with("/proc/")) break;
    file = file.parent_path() / fs::read_symlink(file, error);
  }
  return std::nullopt;
}

bool is_standard_output(const std::string& path) { return standard_stream(path) == STDOUT_FILENO; }

bool is_standard_stream(const std::string& path) { return standard_stream(path).has_value(); }

void check_writable(const std::string& path) {
  if (is_standard_stream(path)) return;
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) throw WriteError(path, EISDIR);
  if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) throw WriteError(path, errno);
  // Opening a pipe would wait for its reader, and closing it would end that reader's input.
  if (file_behind(path)) const AtomicFile trial(path);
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
