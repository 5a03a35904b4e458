#pragma once

#include <functional>
#include <memory>
#include <optional>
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

class Draft;

/// A file that appears under its name whole or not at all, with the mode of the one that it
/// replaces. Every fault is a WriteError.
///
/// Devices and pipes are written through: a rename would replace them. "-" is standard output.
class AtomicFile {
 public:
  explicit AtomicFile(const std::string& path) : AtomicFile(path, path) {}
  /// With the mode of the file `model`, if that exists.
  AtomicFile(std::string path, const std::string& model);
  /// Writes through `descriptor`, which is open on `path`, and closes it in the end.
  AtomicFile(std::string path, int descriptor, Impatience impatient);
  /// Discards what was written, unless it was committed.
  ~AtomicFile();

  void write(std::string_view bytes);
  /// From then on a regular file outlasts a crash of the host.
  void commit();

 private:
  std::string path_;
  std::unique_ptr<Draft> draft_;
  int stream_ = -1;  // in place of a draft
  Impatience impatient_;
};

/// The regular file that an AtomicFile at `path` would replace or create, after all links. Nothing
/// if it would be written through.
std::optional<std::string> file_behind(const std::string& path);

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
