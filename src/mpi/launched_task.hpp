#pragma once

// A *task* is one of the processes that mpirun or srun has started. Its variables reach all that it
// starts in turn, so this process may be the task itself, or any of the programs that it calls.

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace posse {

/// Whether this process is a command in a batch script, or in the shell that `srun --pty` or
/// `salloc` gave. It then runs alone, though it inherits variables that describe several tasks.
bool is_command_in_slurm_shell();

bool started_by_mpirun();

/// Whether `mpirun` or `srun` started this process or an ancestor, in a way that MPI can use.
bool started_by_launcher();

struct LaunchedTask {
  /// The task that this process belongs to, if any. Under Slurm, MPI may be of no use to it.
  static std::optional<LaunchedTask> find();

  /// Whether the launcher's command ends in the arguments of these `words`, as it does for a
  /// wrapper that passes its own on.
  bool passes_on(const std::vector<std::string>& words) const;
  /// Whether the launcher says that it has started these very `words` on every rank.
  bool all_run(const std::vector<std::string>& words) const;
  /// Whether the counts suggest that one of several hosts has a single task.
  bool some_host_has_one() const;

  uint32_t rank = 0;
  /// The tasks in all and on this host, and the hosts. Each is 0 if the launcher does not tell.
  uint32_t tasks = 0;
  uint32_t local_tasks = 0;
  uint32_t hosts = 0;
  /// Its folder in /proc.
  std::filesystem::path process = "/proc/self";
  bool is_this_process = true;
  /// Whether an MPI program has called this one. A task can start MPI only once.
  bool is_mpi_program = false;
  /// The path of a file for the tasks of this host alone; empty if there is no place for one.
  std::string meeting_place;
};

/// The command line of the process with this folder in /proc.
std::vector<std::string> words_of(const std::filesystem::path& process);
/// The environment that it began with, each as NAME=VALUE.
std::vector<std::string> variables_of(const std::filesystem::path& process);
/// What follows a `key` such as "State:" in its status; empty if that is unknown.
std::string status_of(const std::filesystem::path& process, std::string_view key);
std::filesystem::path parent_of(const std::filesystem::path& process);

}  // namespace posse
