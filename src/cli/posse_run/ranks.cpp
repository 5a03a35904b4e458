#include "cli/posse_run/ranks.hpp"

#include <fmt/format.h>
#include <sched.h>

#include <thread>

#include "base/host.hpp"
#include "base/text.hpp"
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

}  // namespace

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

}  // namespace posse
