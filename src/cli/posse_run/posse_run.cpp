#include "cli/posse_run/posse_run.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sched.h>

#include <cstring>
#include <filesystem>
#include <thread>

#include "base/atomic_file.hpp"
#include "base/host.hpp"
#include "base/text.hpp"
#include "cli/command_line/glance.hpp"
#include "cli/posse_run/launcher.hpp"
#include "cli/posse_run/supervisor.hpp"
#include "mpi/participation.hpp"
#include "posse/error.hpp"

namespace posse {
namespace {

/// "2(x3),1" means 2, 2, 2 and 1.
uint32_t sum_of_tasks(std::string_view groups) {
  uint32_t sum = 0;
  for (const std::string_view group : split(groups, ',')) {
    const size_t times = group.ends_with(')') ? group.find("(x") : group.npos;
    const auto tasks = parse_number<uint32_t>(group.substr(0, times));
    const auto nodes = parse_number<uint32_t>(
        times == group.npos ? "1" : group.substr(times + 2, group.size() - times - 3));
    if (!tasks || !nodes)
      throw UserError(fmt::format("cannot read '{}' in SLURM_TASKS_PER_NODE", group));
    sum += *tasks * *nodes;
  }
  return sum;
}

uint32_t default_rank_count() {
  // SLURM_NTASKS comes second: a job without --ntasks keeps that of the job which submitted it.
  for (const char* variable : {"SLURM_TASKS_PER_NODE", "SLURM_NTASKS"}) {
    const std::string groups = environment_variable(variable);
    if (!groups.empty() && !environment_variable("SLURM_JOB_ID").empty())
      return sum_of_tasks(groups);
  }
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return std::thread::hardware_concurrency();
  return CPU_COUNT(&cores);
}

/// The N of an `-n N` that follows the program in `words`, which is taken out. Else the tasks of
/// the Slurm allocation, or the cores that this process may use.
uint32_t take_rank_count(std::vector<std::string>& words) {
  const std::string flag = words.size() > 1 ? words[1] : "";
  const std::string value = words.size() > 2 ? words[2] : "";
  // Without a number, -n is posse's own --no-model.
  if (flag != "-np" && flag != "--ranks" && !(flag == "-n" && parse_number<int64_t>(value)))
    return default_rank_count();
  const uint32_t ranks = parse_number<uint32_t>(value).value_or(0);
  if (ranks == 0)
    throw UserError(fmt::format("{} takes a number of ranks from 1 up, not '{}'", flag, value));
  words.erase(words.begin() + 1, words.begin() + 3);
  return ranks;
}

/// -1 unless `path` names one.
int descriptor_named(std::string_view path) {
  for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
    if (path.starts_with(folder)) return parse_number<int>(path.substr(folder.size())).value_or(-1);
  }
  return path == "/dev/stdin" ? STDIN_FILENO : -1;
}

bool is_local_stream(const std::string& path) {
  std::error_code missing;
  const int descriptor = descriptor_named(path);
  return descriptor < 0 ? std::filesystem::is_fifo(path, missing) : descriptor != STDIN_FILENO;
}

/// An option may have the same word for its value.
std::string& word_of_formula(std::vector<std::string>& words) {
  std::vector<std::string> first{words.front()};
  while (!NamedFiles(first).formula) first.push_back(words.at(first.size()));
  return words[first.size() - 1];
}

void read_input_from(const std::string& path) {
  const int input = open(path.c_str(), O_RDONLY);
  if (input < 0) throw UserError(fmt::format("{}: cannot open: {}", path, std::strerror(errno)));
  dup2(input, STDIN_FILENO);
  close(input);
}

/// A rank inherits no descriptors. On this host it can open ours, and elsewhere it has only its
/// standard input. So this rewrites paths such as /dev/fd/7 among the `words`, and makes standard
/// input what rank 0 is to get. That is /dev/null unless it needs one, because a launcher reads
/// whatever it is given. Throws a UserError for a descriptor that rank 0 cannot reach.
void pass_descriptors(std::vector<std::string>& words, const std::optional<std::string>& formula) {
  const bool first_rank_is_here =
      environment_variable("SLURM_JOB_ID").empty() || environment_variable("SLURM_NODEID") == "0";
  const bool forwards_formula = !first_rank_is_here && formula && is_local_stream(*formula);
  if (forwards_formula) word_of_formula(words) = "-";
  bool needs_input = formula.value_or("-") == "-";
  for (std::string& word : words) {
    const size_t path = word.starts_with("--") ? word.find('=') + 1 : 0;
    const int descriptor = descriptor_named(word.substr(path));
    needs_input = needs_input || descriptor == STDIN_FILENO;
    if (descriptor <= STDERR_FILENO) continue;
    if (!first_rank_is_here)
      throw UserError(word + ": rank 0 runs on another host, and cannot open it; name a file");
    if (fcntl(descriptor, F_GETFD) < 0) throw UserError(word + ": no such descriptor is open");
    word = fmt::format("{}/proc/{}/fd/{}", word.substr(0, path), getpid(), descriptor);
  }
  if (forwards_formula || !needs_input) read_input_from(forwards_formula ? *formula : "/dev/null");
}

std::optional<int> launch_unless_alone(std::vector<std::string>& words) {
  const uint32_t ranks = take_rank_count(words);
  leave_outer_task();
  if (const Glance glance(words);
      ranks > 1 && glance.searches && !glance.alone && !told_to_run_alone()) {
    const NamedFiles files(words);
    // Without a formula, one process is enough to say so.
    if (files.formula || isatty(STDIN_FILENO) == 0) {
      const Launcher launcher = choose_launcher(ranks);
      pass_descriptors(words, files.formula);
      return supervise(launcher, words, files.others);
    }
  }
  setenv("POSSE_ALONE", "1", 1);
  return std::nullopt;
}

int refuse_launch(const std::exception& error, int code) {
  write_all(STDERR_FILENO, fmt::format("posse-run: error: {}\n", error.what()));
  return code;
}

}  // namespace

std::optional<int> posse_run(std::vector<std::string>& words) {
  if (words.size() < 3 || words[1] != "--launch") return std::nullopt;
  words.erase(words.begin(), words.begin() + 2);
  try {
    return launch_unless_alone(words);
  } catch (const LostRanks& error) {
    // solve.sbatch asks for another code here, since a lost rank is worth a second attempt.
    const std::string code = environment_variable("POSSE_RUN_LOST_CODE");
    return refuse_launch(error, parse_number<int>(code).value_or(1));
  } catch (const std::runtime_error& error) {
    return refuse_launch(error, 1);
  }
}

}  // namespace posse
