#include "isolate.hpp"

#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <system_error>

namespace posse::cdcl::tester {
namespace {

[[noreturn]] void be_child(const std::function<void()>& work) {
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  restart_watchdog();
  try {
    work();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    _exit(3);
  }
  // Not `_exit`, which would skip a sanitizer's search for leaks.
  std::exit(0);
}

}  // namespace

bool Ending::timed_out() const { return WIFSIGNALED(status) && WTERMSIG(status) == SIGVTALRM; }

void restart_watchdog() {
  const itimerval timer{.it_interval = {}, .it_value = {.tv_sec = 30, .tv_usec = 0}};
  setitimer(ITIMER_VIRTUAL, &timer, nullptr);
}

Ending isolated(const std::function<void()>& work) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "fork");
  if (child == 0) {
    dup2(ends[1], STDERR_FILENO);
    be_child(work);
  }
  close(ends[1]);
  Ending ending;
  std::array<char, 4096> buffer{};
  for (ssize_t got = 0; (got = read(ends[0], buffer.data(), buffer.size())) > 0;)
    ending.message.append(buffer.data(), static_cast<size_t>(got));
  close(ends[0]);
  if (waitpid(child, &ending.status, 0) != child)
    throw std::system_error(errno, std::generic_category(), "waitpid");
  if (WIFSIGNALED(ending.status)) ending.message += strsignal(WTERMSIG(ending.status));
  return ending;
}

}  // namespace posse::cdcl::tester
