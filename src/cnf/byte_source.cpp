#include "cnf/byte_source.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "posse/error.hpp"

namespace posse {
namespace {

class FileSource final : public ByteSource {
 public:
  FileSource(int descriptor, std::function<void()> attend)
      : descriptor_(descriptor), attend_(std::move(attend)) {}
  FileSource(const FileSource&) = delete;
  FileSource& operator=(const FileSource&) = delete;
  ~FileSource() override { close(descriptor_); }

  size_t read(std::span<char> buffer) override {
    constexpr int kAttendMilliseconds = 10;
    for (;;) {
      if (attend_) attend_();
      // Standard input may have been left non-blocking.
      pollfd request{descriptor_, POLLIN, 0};
      if (poll(&request, 1, attend_ ? kAttendMilliseconds : -1) <= 0) continue;
      const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
      if (count >= 0) return static_cast<size_t>(count);
      if (errno != EINTR && errno != EAGAIN) throw ReadError{std::strerror(errno)};
    }
  }

 private:
  int descriptor_;
  std::function<void()> attend_;
};

/// Some bytes from memory, then those of another source, if there is one.
class PrefixedSource final : public ByteSource {
 public:
  PrefixedSource(std::string prefix, std::unique_ptr<ByteSource> rest)
      : prefix_(std::move(prefix)), rest_(std::move(rest)) {}

  size_t read(std::span<char> buffer) override {
    if (position_ == prefix_.size()) return rest_ ? rest_->read(buffer) : 0;
    const size_t count = prefix_.copy(buffer.data(), buffer.size(), position_);
    position_ += count;
    return count;
  }

 private:
  std::string prefix_;
  size_t position_ = 0;
  std::unique_ptr<ByteSource> rest_;
};

}  // namespace

std::unique_ptr<ByteSource> open_file(const std::string& path, std::function<void()> attend) {
  const int descriptor = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) throw UserError(path + ": cannot open: " + std::strerror(errno));
  return std::make_unique<FileSource>(descriptor, std::move(attend));
}

std::unique_ptr<ByteSource> open_memory(std::string bytes) {
  return std::make_unique<PrefixedSource>(std::move(bytes), nullptr);
}

std::string peek_prefix(std::unique_ptr<ByteSource>& source, size_t count, std::string_view ends) {
  std::string prefix(count, '\0');
  size_t filled = 0;
  for (bool ended = false; source && filled < count && !ended;) {
    const size_t read = source->read(std::span(prefix).subspan(filled));
    if (read == 0) source.reset();
    ended = std::string_view(prefix).substr(filled, read).find_first_of(ends) != std::string::npos;
    filled += read;
  }
  prefix.resize(filled);
  source = std::make_unique<PrefixedSource>(prefix, std::move(source));
  return prefix;
}

}  // namespace posse
