#pragma once

#include <string>
#include <string_view>

namespace posse {

/// A file that appears under its name whole or not at all. Every fault is a UserError.
///
/// Devices and pipes, such as /dev/stdout, are written through: a rename would replace them.
class AtomicFile {
 public:
  explicit AtomicFile(std::string path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  /// Discards what was written, unless it was committed.
  ~AtomicFile();

  void write(std::string_view bytes);
  /// Waits until the bytes are on the disk, so that the file outlasts a crash of the host.
  void sync();
  void commit();

 private:
  std::string path_;
  std::string target_;     // the path with its links followed
  std::string temporary_;  // empty when written through
  int descriptor_ = -1;
};

/// Throws a UserError unless an AtomicFile could be made at `path`. It leaves nothing behind.
void check_writable(const std::string& path);

/// Writes all of `bytes`. Returns 0 or the error number.
int write_all(int descriptor, std::string_view bytes);

}  // namespace posse
