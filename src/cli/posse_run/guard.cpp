#include "cli/posse_run/guard.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>

#include <csignal>
#include <filesystem>
#include <thread>

#include "base/atomic_file.hpp"
#include "base/host.hpp"
#include "cli/posse_run/process.hpp"

namespace posse {
namespace {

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

}  // namespace

Guard::Guard(bool with_folder) {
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

Guard::~Guard() {
  close(lifeline_);
  waitpid(process_, nullptr, 0);
}

void Guard::watch(pid_t launcher) const {
  write_all(lifeline_, {reinterpret_cast<const char*>(&launcher), sizeof launcher});
}

}  // namespace posse
