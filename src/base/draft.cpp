#include "base/draft.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cassert>
#include <system_error>

#include "base/clock.hpp"

namespace posse {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void throw_errno(int error = errno) {
  throw std::system_error(error, std::generic_category());
}

fs::path folder_of(const fs::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

/// Its writer holds a lock on it. Locks may be missing or count only on one host, so it must also
/// have been left alone for a while.
bool is_abandoned(const fs::path& draft, const struct stat& status) {
  constexpr double kIdleSeconds = 600;
  if (!S_ISREG(status.st_mode) ||
      unix_seconds() < static_cast<double>(status.st_mtime) + kIdleSeconds)
    return false;
  const int descriptor = open(draft.c_str(), O_WRONLY | O_NOFOLLOW | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool locked = flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  close(descriptor);
  return !locked;
}

}  // namespace

Draft::Draft(fs::path target, fs::path model, Naming naming)
    : target_(std::move(target)), model_(std::move(model)) {
  remove_abandoned();
  // Nobody may open it who could not open the model.
  const mode_t mode = access(model_.c_str(), F_OK) == 0 ? 0600 : 0666;
  if (naming == Naming::Late && access("/proc/self/fd", X_OK) == 0)
    descriptor_ = open(folder_of(target_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
  if (descriptor_ < 0) {
    take_name([&](const fs::path& name) {
      descriptor_ = open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
      return descriptor_ >= 0;
    });
  }
  flock(descriptor_, LOCK_EX | LOCK_NB);  // for is_abandoned, which does not rely on it
}

Draft::~Draft() {
  if (has_its_name()) unlink(name_.c_str());
  close(descriptor_);
}

fs::path Draft::numbered_name(int number) const {
  constexpr size_t kLongestStem = 200;  // most file systems allow 255 bytes in all
  return folder_of(target_) / fmt::format("{}.posse-{}.tmp",
                                          target_.filename().string().substr(0, kLongestStem),
                                          number);
}

void Draft::remove_abandoned() const {
  constexpr int kAlwaysTried = 4;
  for (int number = 1;; ++number) {
    const fs::path name = numbered_name(number);
    struct stat status {};
    const bool exists = lstat(name.c_str(), &status) == 0;
    if (!exists && number >= kAlwaysTried) return;
    if (exists && is_abandoned(name, status)) unlink(name.c_str());
  }
}

template <class Create>
void Draft::take_name(const Create& create) {
  assert(name_.empty());
  for (int number = 1;; ++number) {
    fs::path name = numbered_name(number);
    if (create(name)) {
      name_ = std::move(name);
      return;
    }
    if (errno != EEXIST) throw_errno();
  }
}

/// A draft that was taken for abandoned may have lost its name to another.
bool Draft::has_its_name() const {
  struct stat named {};
  struct stat held {};
  return !name_.empty() && lstat(name_.c_str(), &named) == 0 && fstat(descriptor_, &held) == 0 &&
         named.st_ino == held.st_ino;
}

void Draft::publish() {
  copy_permissions(model_, descriptor_);
  if (fsync(descriptor_) != 0 && errno != EINVAL) throw_errno();
  if (name_.empty()) {
    take_name([link = fmt::format("/proc/self/fd/{}", descriptor_)](const fs::path& name) {
      return linkat(AT_FDCWD, link.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
    });
  }
  if (!has_its_name()) throw_errno(ESTALE);
  fs::rename(name_, target_);
  name_.clear();
  sync_folder_of(target_);
}

void copy_permissions(const fs::path& model, int descriptor) {
  struct stat old {};
  if (stat(model.c_str(), &old) != 0) return;
  constexpr auto kSameOwner = static_cast<uid_t>(-1);
  const bool same_group = fchown(descriptor, old.st_uid, old.st_gid) == 0 ||
                          fchown(descriptor, kSameOwner, old.st_gid) == 0;
  // Another group gets no more than everybody has.
  const mode_t withheld = same_group ? 0 : S_IRWXG & ~((old.st_mode & S_IRWXO) << 3);
  fchmod(descriptor, old.st_mode & ACCESSPERMS & ~withheld);  // not all file systems have modes
}

void sync_folder_of(const fs::path& file) {
  const int descriptor = open(folder_of(file).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;  // a folder may be writable and not readable
  const int error = fsync(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  if (error != 0 && error != EINVAL) throw_errno(error);
}

}  // namespace posse
