#include "cli/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

namespace posse {

void reserve_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // It gets the lowest free number, and is open in the wrong direction.
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

void print(std::string_view text) {
  if (const int error = write_all(STDOUT_FILENO, text)) throw WriteError("standard output", error);
}

void print_warning(std::string_view message) {
  write_all(STDERR_FILENO, fmt::format("posse: warning: {}\n", message));
}

void print_error(std::string_view message) {
  write_all(STDERR_FILENO, fmt::format("posse: error: {}\n", message));
}

bool reader_has_left(const WriteError& error) {
  if (error.number == EPIPE || error.number == ECONNRESET) return true;
  struct stat output {};
  return error.number == EIO && fstat(STDOUT_FILENO, &output) == 0 && S_ISCHR(output.st_mode);
}

}  // namespace posse
