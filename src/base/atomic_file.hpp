#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "posse/error.hpp"

namespace posse {

/// "PATH: cannot write: CAUSE"
struct WriteError : UserError {
  WriteError(std::string_view path, int error);

  int number;  ///< as in errno
};

/// Asked while a pipe's reader is waited for. True ends the wait.
using Impatience = std::function<bool()>;

/// A file that appears under its name whole or not at all. Every fault is a WriteError.
///
/// Devices and pipes are written through: a rename would replace them. "-" is standard output.
class AtomicFile {
 public:
  explicit AtomicFile(std::string path);
  /// Writes through `descriptor`, which is open on `path`, and closes it in the end.
  AtomicFile(std::string path, int descriptor, Impatience impatient);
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
  Impatience impatient_;
};

/// Whether an AtomicFile at `path` writes to standard output: "-", /dev/stdout or the like.
bool is_standard_output(const std::string& path);
/// The same for standard output or standard error.
bool is_standard_stream(const std::string& path);

/// Throws a WriteError unless an AtomicFile could be made at `path`. It leaves nothing behind.
void check_writable(const std::string& path);

/// Writes all of `bytes`. Returns 0 or the error number. A full pipe that does not block is waited
/// for, until it has taken nothing for a second and `impatient` says so.
int write_all(int descriptor, std::string_view bytes, const Impatience& impatient = {});

}  // namespace posse
