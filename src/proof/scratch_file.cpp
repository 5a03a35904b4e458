#include "proof/scratch_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cassert>
#include <cerrno>
#include <cstring>
#include <utility>

#include "base/atomic_file.hpp"
#include "base/host.hpp"
#include "base/memory.hpp"

namespace posse {

ScratchFile::ScratchFile(std::string folder) : folder_(std::move(folder)) {
  if (folder_.empty()) folder_ = environment_variable("TMPDIR");
  if (folder_.empty()) folder_ = "/var/tmp";
  std::string name = folder_ + "/posse-proof-XXXXXX";
  descriptor_ = mkostemp(name.data(), O_CLOEXEC);
  if (descriptor_ < 0) {
    fail(errno);
    return;
  }
  unlink(name.c_str());
  struct statfs system {};
  in_memory_ = fstatfs(descriptor_, &system) == 0 &&
               (system.f_type == TMPFS_MAGIC || system.f_type == RAMFS_MAGIC);
}

bool ScratchFile::append(std::string_view bytes) {
  if (!fault_.empty()) return false;
  if (const int error = write_all(descriptor_, bytes); error != 0) {
    fail(error);
    return false;
  }
  size_ += bytes.size();
  if (in_memory_) count_file_in_memory(static_cast<int64_t>(bytes.size()));
  return true;
}

bool ScratchFile::read(uint64_t offset, std::span<char> bytes) {
  assert(!fault_.empty() || offset + bytes.size() <= size_);
  for (size_t done = 0; fault_.empty() && done < bytes.size();) {
    const ssize_t count =
        pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (count > 0)
      done += static_cast<size_t>(count);
    else if (count == 0 || errno != EINTR)
      fail(count == 0 ? EIO : errno);
  }
  return fault_.empty();
}

std::string ScratchFile::place() const { return folder_ + " on " + host_name(); }

void ScratchFile::fail(int error) {
  fail(fmt::format("{}: cannot keep the proof log: {} (see --scratch-dir)", place(),
                   std::strerror(error)));
}

void ScratchFile::fail(std::string fault) {
  close();
  fault_ = std::move(fault);
}

void ScratchFile::close() {
  if (descriptor_ < 0) return;
  ::close(std::exchange(descriptor_, -1));
  if (in_memory_) count_file_in_memory(-static_cast<int64_t>(size_));
}

}  // namespace posse
