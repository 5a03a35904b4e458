// Slurm's variables reach everything that a task starts, and even the jobs that it submits. So they
// do not say whether this process has fellow tasks. The task's own process does.

#include "mpi/slurm_task.hpp"

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <string>

#include "base/host.hpp"
#include "base/text.hpp"
#include "mpi/launched_task.hpp"

namespace posse {
namespace {

namespace fs = std::filesystem;

/// The task's parent has a title such as "slurmstepd: [17.batch]".
bool is_batch_script(const fs::path& task) {
  std::string title;
  std::getline(std::ifstream(parent_of(task) / "cmdline"), title, '\0');
  return title.find(".batch") != std::string::npos;
}

/// It reads a terminal, and has neither a script nor a command among its arguments.
bool is_interactive_shell(const fs::path& task) {
  std::error_code unreadable;
  if (fs::read_symlink(task / "fd/0", unreadable).parent_path() != "/dev/pts") return false;
  std::ifstream words(task / "cmdline");
  std::string word;
  std::getline(words, word, '\0');
  while (std::getline(words, word, '\0')) {
    if (!word.starts_with('-')) return false;
  }
  return true;
}

}  // namespace

bool is_command_in_slurm_shell() {
  const auto id = parse_number<pid_t>(environment_variable("SLURM_TASK_PID"));
  if (!id) return false;
  const fs::path task = "/proc/" + std::to_string(*id);
  return is_batch_script(task) || (*id != getpid() && is_interactive_shell(task));
}

}  // namespace posse
