#include "cli/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/major.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <cerrno>

namespace posse {
namespace {

Impatience impatient_with_reader;
/// After a line that was given up in its middle, no other may follow.
bool reader_is_given_up = false;

}  // namespace

void reserve_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // It gets the lowest free number, and is open in the wrong direction.
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

void print(std::string_view text) {
  const int error =
      reader_is_given_up ? EAGAIN : write_all(STDOUT_FILENO, text, impatient_with_reader);
  reader_is_given_up = error == EAGAIN;
  if (error != 0) throw WriteError("standard output", error);
}

void print_warning(std::string_view message) {
  write_all(STDERR_FILENO, fmt::format("posse: warning: {}\n", message), impatient_with_reader);
}

void print_error(std::string_view message) {
  write_all(STDERR_FILENO, fmt::format("posse: error: {}\n", message), impatient_with_reader);
}

void limit_patience_with_reader(Impatience impatient) {
  impatient_with_reader = std::move(impatient);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    // O_NONBLOCK on the inherited descriptor would also reach the processes that share it.
    const int own = reopen_stream("/proc/self", stream);
    if (own < 0) continue;
    dup2(own, stream);
    close(own);
  }
}

int reopen_stream(const std::string& process, int stream) {
  const std::string path = fmt::format("{}/fd/{}", process, stream);
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return -1;
  // Other devices, such as a terminal's master side, would be a different one when opened again.
  const unsigned driver = S_ISCHR(status.st_mode) ? major(status.st_rdev) : 0;
  if (!S_ISFIFO(status.st_mode) && driver != UNIX98_PTY_SLAVE_MAJOR && driver != TTY_MAJOR)
    return -1;
  return open(path.c_str(), O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
}

bool reader_has_left(const WriteError& error) {
  if (error.number == EPIPE || error.number == ECONNRESET) return true;
  struct stat output {};
  return error.number == EIO && fstat(STDOUT_FILENO, &output) == 0 && S_ISCHR(output.st_mode);
}

}  // namespace posse
