#include "base/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <optional>
#include <utility>

#include "posse/error.hpp"

namespace posse {
namespace {

namespace fs = std::filesystem;

UserError cannot_write(std::string_view path, int error) {
  return UserError{fmt::format("{}: cannot write: {}", path, std::strerror(error))};
}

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

}  // namespace

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)) {
  constexpr mode_t kMode = 0666;
  if (const auto target = replaceable_target(path_)) {
    target_ = target->string();
    temporary_ = fmt::format("{}.{}.tmp", target_, getpid());
  }
  const std::string& name = temporary_.empty() ? path_ : temporary_;
  const int flags = temporary_.empty() ? O_APPEND : O_CREAT | O_TRUNC | O_NOFOLLOW;
  descriptor_ = open(name.c_str(), O_WRONLY | O_CLOEXEC | flags, kMode);
  if (descriptor_ < 0) throw cannot_write(path_, errno);
}

AtomicFile::~AtomicFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void AtomicFile::write(std::string_view bytes) {
  if (const int error = write_all(descriptor_, bytes)) throw cannot_write(path_, error);
}

void AtomicFile::sync() {
  if (fsync(descriptor_) != 0 && errno != EINVAL) throw cannot_write(path_, errno);
}

void AtomicFile::commit() {
  if (close(std::exchange(descriptor_, -1)) != 0) throw cannot_write(path_, errno);
  if (!temporary_.empty() && rename(temporary_.c_str(), target_.c_str()) != 0)
    throw cannot_write(path_, errno);
  temporary_.clear();
}

void check_writable(const std::string& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) throw cannot_write(path, EISDIR);
  if (fs::exists(path, ignored) && access(path.c_str(), W_OK) != 0) throw cannot_write(path, errno);
  // Opening a pipe would wait for its reader, and closing it would end that reader's input.
  if (replaceable_target(path)) const AtomicFile trial(path);
}

int write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return errno;
    if (count > 0) bytes.remove_prefix(static_cast<size_t>(count));
  }
  return 0;
}

}  // namespace posse
