#include "cli/posse_run/supervisor.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <future>
#include <random>
#include <system_error>
#include <thread>

#include "base/host.hpp"
#include "base/text.hpp"
#include "cli/output.hpp"
#include "cli/signals.hpp"

namespace posse {
namespace {

/// The ends for reading and for writing. Neither outlasts an exec.
std::array<int, 2> open_pipe() {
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

void end_launcher(pid_t launcher) {
  kill(launcher, SIGHUP);
  for (int tenths = 0; tenths < 50; ++tenths) {
    if (kill(launcher, 0) != 0) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
  kill(launcher, SIGKILL);
}

int stand_guard(int lifeline, const std::string& folder) {
  setsid();  // out of reach of a SIGKILL to the group
  prctl(PR_SET_NAME, "posse-guard");
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) close(stream);
  pid_t launcher = 0;
  while (read(lifeline, &launcher, sizeof launcher) > 0) continue;
  if (launcher > 0) end_launcher(launcher);
  std::error_code ignored;
  std::filesystem::remove_all(folder, ignored);
  return 0;
}

/// A process that outlives this one, however this one ends. It then ends the launcher, and with it
/// the ranks, and removes the run's temporary folder.
///
/// A signal at the parent's death (PR_SET_PDEATHSIG) would not do: a launcher may hang once nobody
/// reads its output, and leaves its files behind if it is killed.
class Guard {
 public:
  /// There must be no other thread yet, and all signals must be blocked.
  explicit Guard(bool with_folder) {
    const std::string temporary = environment_variable("TMPDIR");
    folder_ = (temporary.empty() ? "/tmp" : temporary) + "/posse-run-XXXXXX";
    if (!with_folder || mkdtemp(folder_.data()) == nullptr) folder_.clear();
    const std::array<int, 2> ends = open_pipe();
    process_ = fork_child([&] {
      close(ends[1]);
      return stand_guard(ends[0], folder_);
    });
    close(ends[0]);
    lifeline_ = ends[1];
  }

  Guard(const Guard&) = delete;
  Guard& operator=(const Guard&) = delete;

  /// Lets it do its work, and waits for that.
  ~Guard() {
    close(lifeline_);
    waitpid(process_, nullptr, 0);
  }

  /// Empty if there is none.
  const std::string& folder() const { return folder_; }

  /// Names the launcher, or with 0 says that it has ended. A child may call this before its exec.
  void watch(pid_t launcher) const {
    write_all(lifeline_, {reinterpret_cast<const char*>(&launcher), sizeof launcher});
  }

 private:
  std::string folder_;
  pid_t process_;
  int lifeline_;
};

// A launcher crashes or hangs if its output is not read. So it writes into pipes, which the relays
// read to their end, whatever becomes of our own streams. Each blocks, and takes a thread.

/// Hands `take` all that comes, in pieces. Signals are blocked in this thread, so none interrupts.
template <class Take>
void read_to_end(int pipe, const Take& take) {
  std::array<char, 1 << 16> buffer{};
  for (ssize_t count = 0; (count = read(pipe, buffer.data(), buffer.size())) > 0;)
    take(std::string_view(buffer.data(), static_cast<size_t>(count)));
}

bool is_note_on_signal(std::string_view line) {
  const size_t name = std::min(line.find_first_not_of("abcdefghijklmnopqrstuvwxyz"), line.size());
  return line.substr(name).starts_with(": Forwarding signal ") && line.ends_with(" to job\n");
}

/// Copies `pipe` to standard output. If that fails and `stop_if_unread` is set, sends this process
/// SIGUSR1. In the end it throws the WriteError, unless the reader has merely left.
void relay_output(int pipe, bool stop_if_unread) {
  try {
    read_to_end(pipe, print);
  } catch (const WriteError& error) {
    if (stop_if_unread) kill(getpid(), SIGUSR1);
    read_to_end(pipe, [](std::string_view /*piece*/) {});
    if (!reader_has_left(error)) throw;
  }
}

/// Copies `pipe` to standard error, but for the launcher's notes on signals, and for `mark` and the
/// exit code behind it. Returns that code, if it has come.
std::optional<int> relay_errors(int pipe, const std::string& mark) {
  std::optional<int> code;
  std::string line;
  read_to_end(pipe, [&](std::string_view piece) {
    for (const char byte : piece) {
      line += byte;
      if (byte != '\n') continue;
      // The mark may follow a line that was left unfinished.
      if (const size_t at = line.rfind(mark); at != line.npos) {
        if (const auto number = parse_number<int>(trim(line.substr(at + mark.size())))) {
          code = number;
          line.resize(at);
        }
      }
      if (!is_note_on_signal(line)) write_all(STDERR_FILENO, line);
      line.clear();
    }
  });
  write_all(STDERR_FILENO, line);
  return code;
}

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
