#pragma once

#include <cstdint>
#include <memory>
#include <string>

namespace spdlog {
class logger;
}

namespace posse {

/// A rank's log: `c` lines on standard output, a file of its own, both or neither.
class Log {
 public:
  /// `verbosity` is -1 for nothing, 0 for `info` and 1 for `detail` too.
  void to_console(int verbosity) { verbosity_ = verbosity; }
  /// Whether a line found that nobody reads standard output any more.
  bool console_has_closed() const { return console_has_closed_; }
  static std::string path_for(const std::string& directory, uint32_t rank);
  /// Everything goes to that path. Throws a UserError.
  void to_file(const std::string& directory, uint32_t rank);

  void info(const std::string& line) { write(line, 0); }
  void detail(const std::string& line) { write(line, 1); }

 private:
  void write(std::string line, int verbosity);

  int verbosity_ = -1;
  bool console_has_closed_ = false;
  std::shared_ptr<spdlog::logger> file_;
};

}  // namespace posse
