#include "mpi/launched_task.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <span>

#include "base/host.hpp"
#include "base/text.hpp"

namespace posse {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> pieces_of(const fs::path& file, char separator) {
  std::vector<std::string> pieces;
  std::ifstream stream(file);
  for (std::string piece; std::getline(stream, piece, separator);) pieces.push_back(piece);
  return pieces;
}

uint32_t count_in(const char* variable) {
  return parse_number<uint32_t>(environment_variable(variable)).value_or(0);
}

/// A debugger maps the library too, but not as code.
bool has_loaded_mpi(const fs::path& process) {
  return std::ranges::any_of(pieces_of(process / "maps", '\n'), [](const std::string& line) {
    return line.find(" r-xp ") != std::string::npos &&
           fs::path(line).filename().string().starts_with("libmpi");
  });
}

/// The task is the eldest ancestor that was started with this process's value of `variable`.
void trace_ancestors(const std::string& variable, LaunchedTask& task) {
  const std::string setting = variable + "=" + environment_variable(variable.c_str());
  for (fs::path parent = parent_of(task.process);; parent = parent_of(parent)) {
    // An MPI program that no launcher has started sets the variables by itself.
    task.is_mpi_program = task.is_mpi_program || has_loaded_mpi(parent);
    if (std::ranges::count(variables_of(parent), setting) == 0) return;
    task.process = parent;
    task.is_this_process = false;
  }
}

/// The task's parent has a title such as "slurmstepd: [17.batch]".
bool is_batch_script(const fs::path& task) {
  const std::vector<std::string> title = words_of(parent_of(task));
  return !title.empty() && title.front().find(".batch") != std::string::npos;
}

/// It reads a terminal, and has neither a script nor a command among its arguments.
bool is_interactive_shell(const fs::path& task) {
  std::error_code unreadable;
  if (fs::read_symlink(task / "fd/0", unreadable).parent_path() != "/dev/pts") return false;
  const std::vector<std::string> words = words_of(task);
  const auto is_option = [](const std::string& word) { return word.starts_with('-'); };
  return words.empty() || std::all_of(words.begin() + 1, words.end(), is_option);
}

/// Another launcher may have used srun to start its daemons, and a step may have several parts.
bool slurm_counts_the_tasks() {
  const uint32_t tasks = count_in("SLURM_STEP_NUM_TASKS");
  const uint32_t by_pmi = count_in("PMI_SIZE");
  return tasks > 0 && (by_pmi == 0 || by_pmi == tasks) && count_in("SLURM_HET_SIZE") == 0;
}

std::string find_meeting_place() {
  // The launcher removes this folder when the tasks have ended.
  if (const std::string folder = environment_variable("PMIX_SERVER_TMPDIR");
      !folder.empty() && started_by_launcher()) {
    return fmt::format("{}/posse-tasks-{}-{}", folder, environment_variable("PMIX_NAMESPACE"),
                       environment_variable("PMIX_HOSTNAME"));
  }
  if (started_by_mpirun() || !slurm_counts_the_tasks()) return "";
  return fmt::format("/dev/shm/posse-tasks-{}-{}-{}-{}", count_in("SLURM_JOB_ID"),
                     count_in("SLURM_STEP_ID"), count_in("SLURM_SRUN_COMM_PORT"),
                     count_in("SLURM_NODEID"));
}

std::string arguments_in(const std::vector<std::string>& words) {
  return words.empty() ? "" : fmt::to_string(fmt::join(std::span(words).subspan(1), " "));
}

std::string program_in(const std::vector<std::string>& words) {
  return words.empty() ? "" : fs::path(words.front()).filename().string();
}

}  // namespace

/// Slurm's variables reach everything that a task starts, and even the jobs that it submits. So
/// they do not say whether this process has fellow tasks. The task's own process does.
bool is_command_in_slurm_shell() {
  const auto id = parse_number<pid_t>(environment_variable("SLURM_TASK_PID"));
  if (!id) return false;
  const fs::path task = "/proc/" + std::to_string(*id);
  return is_batch_script(task) || (*id != getpid() && is_interactive_shell(task));
}

bool started_by_mpirun() { return !environment_variable("OMPI_COMM_WORLD_SIZE").empty(); }

bool started_by_launcher() {
  if (started_by_mpirun()) return true;
  return (!environment_variable("PMIX_RANK").empty() ||
          !environment_variable("PMI_RANK").empty()) &&
         !is_command_in_slurm_shell();
}

std::optional<LaunchedTask> LaunchedTask::find() {
  if (!started_by_launcher() && (!slurm_counts_the_tasks() || is_command_in_slurm_shell()))
    return std::nullopt;
  LaunchedTask task;
  for (const char* variable : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "SLURM_PROCID"}) {
    if (environment_variable(variable).empty()) continue;
    task.rank = count_in(variable);
    trace_ancestors(variable, task);
    break;
  }
  // mpirun starts its own daemons as a step, and its ranks inherit that step's variables.
  if (started_by_mpirun()) {
    task.tasks = count_in("OMPI_COMM_WORLD_SIZE");
    task.local_tasks = count_in("OMPI_COMM_WORLD_LOCAL_SIZE");
    task.hosts = count_in("OMPI_MCA_orte_num_nodes");
  } else if (slurm_counts_the_tasks()) {
    const std::string local_ranks = environment_variable("SLURM_GTIDS");
    task.tasks = count_in("SLURM_STEP_NUM_TASKS");
    if (!local_ranks.empty())
      task.local_tasks = static_cast<uint32_t>(split(local_ranks, ',').size());
    task.hosts = count_in("SLURM_STEP_NUM_NODES");
  }
  task.meeting_place = find_meeting_place();
  return task;
}

bool LaunchedTask::passes_on(const std::vector<std::string>& words) const {
  // A shell may have replaced itself by its last command, so mpirun's own record comes first.
  const std::string program = environment_variable("OMPI_COMMAND");
  const std::string command = program.empty() ? fmt::to_string(fmt::join(words_of(process), " "))
                                              : program + " " + environment_variable("OMPI_ARGV");
  return trim(command).ends_with(words.size() > 1 ? " " + arguments_in(words) : program_in(words));
}

bool LaunchedTask::all_run(const std::vector<std::string>& words) const {
  return is_this_process && count_in("OMPI_NUM_APP_CTX") == 1 &&
         program_in({environment_variable("OMPI_COMMAND")}) == program_in(words) &&
         environment_variable("OMPI_ARGV") == arguments_in(words);
}

/// Launchers deal the tasks out in turn, or fill one host after the other.
bool LaunchedTask::some_host_has_one() const {
  return hosts > 1 && (tasks < 2 * hosts || tasks == local_tasks * (hosts - 1) + 1);
}

std::vector<std::string> words_of(const fs::path& process) {
  return pieces_of(process / "cmdline", '\0');
}

std::vector<std::string> variables_of(const fs::path& process) {
  return pieces_of(process / "environ", '\0');
}

std::string status_of(const fs::path& process, std::string_view key) {
  std::ifstream status(process / "status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(key)) return std::string(trim(line.substr(key.size())));
  }
  return "";
}

fs::path parent_of(const fs::path& process) {
  const std::string parent = status_of(process, "PPid:");
  return "/proc/" + (parent.empty() ? "0" : parent);
}

}  // namespace posse
