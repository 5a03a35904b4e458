// Pipes and processes. What the system refuses is a std::system_error.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

namespace posse {

/// The ends for reading and for writing. Neither outlasts an exec.
inline std::array<int, 2> open_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
  return ends;
}

/// Calls `work` in a child, which exits with the result.
template <class Work>
pid_t fork_child(Work work) {
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child == 0) _exit(work());
  return child;
}

}  // namespace posse
