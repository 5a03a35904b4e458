#include "cli/posse_run/supervisor.hpp"

#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <cassert>
#include <csignal>
#include <future>
#include <random>

#include "cli/posse_run/guard.hpp"
#include "cli/posse_run/process.hpp"
#include "cli/posse_run/relay.hpp"
#include "cli/signals.hpp"

namespace posse {
namespace {

/// Returns only if it fails.
int become_launcher(const Launcher& launcher, const std::vector<std::string>& words) {
  std::vector<char*> argv;
  for (const auto* part : {&launcher.command, &words}) {
    for (const std::string& word : *part) argv.push_back(const_cast<char*>(word.c_str()));
  }
  argv.push_back(nullptr);
  setsid();
  std::signal(SIGXFSZ, SIG_DFL);
  sigset_t blocked;
  sigemptyset(&blocked);
  // Slurm and systemd send SIGTERM to every process. mpirun would kill the ranks while they save.
  if (launcher.is_mpirun) sigaddset(&blocked, SIGTERM);
  sigprocmask(SIG_SETMASK, &blocked, nullptr);
  execvp(argv.front(), argv.data());
  std::perror(argv.front());
  return 127;
}

/// Passes signals on until the launcher has ended. Returns its status as a shell gives it.
int await_launcher(pid_t launcher) {
  sigset_t none;
  sigemptyset(&none);
  int status = 0;
  while (waitpid(launcher, &status, WNOHANG) == 0) {
    sigsuspend(&none);
    if (reason_to_stop()) kill(launcher, reason_to_abandon() ? SIGHUP : SIGUSR1);
  }
  // The relays may wait long for a reader, such as a pager, and Ctrl-Z must work meanwhile.
  pthread_sigmask(SIG_SETMASK, &none, nullptr);
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

}  // namespace

int supervise(const Launcher& launcher, const std::vector<std::string>& words, bool leaves_files) {
  assert(!launcher.command.empty() && !words.empty());
  prctl(PR_SET_NAME, "posse-run");
  // Signals wait for `await_launcher`, so none is lost and none goes to another thread.
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, nullptr);
  std::signal(SIGCHLD, [](int /*number*/) {});
  // By the id, rank 0 recognizes this process above its launcher: see reader_pace.cpp.
  const std::string mark =
      fmt::format("posse-run-{}-{}-exits-with-", getpid(), std::random_device()());
  setenv("POSSE_RUN_MARK", mark.c_str(), 1);

  // After an exception these wait for the launcher, so the guard must end it first.
  std::future<void> output;
  std::future<std::optional<int>> errors;
  // The mpiruns of Open MPI 4 share a folder, and one that ends may remove it under one that
  // starts.
  const Guard guard(launcher.on_one_host);
  if (!guard.folder().empty())
    setenv("OMPI_MCA_orte_top_session_dir", (guard.folder() + "/mpi").c_str(), 0);
  const std::array<int, 2> out = open_pipe();
  const std::array<int, 2> err = open_pipe();
  const pid_t child = fork_child([&] {
    guard.watch(getpid());
    dup2(out[1], STDOUT_FILENO);
    dup2(err[1], STDERR_FILENO);
    return become_launcher(launcher, words);
  });
  close(out[1]);
  close(err[1]);
  catch_stop_signals();  // only now, for the launcher would inherit that SIGPIPE is ignored
  output = std::async(std::launch::async, relay_output, out[0], !leaves_files);
  errors = std::async(std::launch::async, relay_errors, err[0], mark);

  const int status = await_launcher(child);
  guard.watch(0);
  const std::optional<int> code = errors.get();
  if (status != 0 || !code) {
    throw LostRanks(fmt::format("{} ended with code {} before the ranks were done",
                                launcher.command.front(), status));
  }
  output.get();
  return *code;
}

}  // namespace posse
