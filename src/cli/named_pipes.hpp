// The reader of a named pipe waits until a writer has opened and closed it. So a pipe among the
// outputs must be opened even if there is nothing to write, as with a proof after SAT or an error.
//
// Each is opened as soon as it has a reader. From then on the reader sees the end of the file
// however this process ends. The search never waits for a reader.
#pragma once

#include <vector>

#include "driver/output_file.hpp"

namespace posse {

class NamedPipes {
 public:
  NamedPipes() = default;
  NamedPipes(const NamedPipes&) = delete;
  NamedPipes& operator=(const NamedPipes&) = delete;
  /// Ends the pipes that were not taken. A reader that is late gets a few seconds.
  ~NamedPipes();

  /// Does nothing unless `path` is a pipe, and not standard output or standard error.
  void add(const std::string& path);
  bool has(const std::string& path) { return find(path) != pipes_.end(); }
  /// Opens those that have gained a reader, without waiting.
  void attend();

  /// Waits for the reader, and hands over a descriptor that does not block. Throws a UserError if
  /// none has come a second after `impatient` says so.
  int take(const std::string& path, const Impatience& impatient);
  /// Nothing will be written to `path`, so its reader need not wait for the other outputs.
  void leave_empty(const std::string& path);

 private:
  struct Pipe {
    std::string path;
    int descriptor = -1;
    /// Why it cannot be opened, other than for lack of a reader.
    int error = 0;
    bool wanted = true;
  };

  std::vector<Pipe>::iterator find(const std::string& path);
  /// False if `done` is still false `grace` seconds after `impatient` says so.
  bool attend_until(const std::function<bool()>& done, const Impatience& impatient, double grace);

  std::vector<Pipe> pipes_;
};

/// If `path` is one of `pipes`, it waits for a reader until `impatient` says so. One that has come
/// and takes nothing is waited for until `tired` says so, which by default is the same.
inline std::unique_ptr<OutputFile> open_output(const std::string& path, NamedPipes& pipes,
                                               const Impatience& impatient,
                                               const Impatience& tired = {}) {
  if (!pipes.has(path)) return std::make_unique<OutputFile>(path);
  return std::make_unique<OutputFile>(path, pipes.take(path, impatient), tired ? tired : impatient);
}

}  // namespace posse
