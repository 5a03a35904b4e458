#include "mpi/participation.hpp"

#include <fmt/format.h>

#include <cstdio>

#include "base/host.hpp"
#include "base/text.hpp"
#include "mpi/roll_call.hpp"

namespace posse {
namespace {

using PartKind = Participation::Kind;

bool is_switched_on(const char* variable) {
  const std::string value = environment_variable(variable);
  return !value.empty() && value != "0";
}

PartKind alone_because(const std::string& cause, const LaunchedTask& task) {
  std::fputs(fmt::format("posse: warning: task {} runs alone: {}\n", task.rank, cause).c_str(),
             stderr);
  return PartKind::Alone;
}

PartKind after_waiting_in_vain(const LaunchedTask& task) {
  return alone_because(
      fmt::format("not all tasks of this host have called Posse within {} s; POSSE_ALONE=1 saves "
                  "the wait, and POSSE_TOGETHER=1 waits for good",
                  seconds_to_join()),
      task);
}

/// Under an srun that offers no MPI, the one question is whether the user has expected one run.
PartKind without_mpi(const LaunchedTask& task, const std::vector<std::string>& words,
                     bool searches) {
  if (!searches) return PartKind::Alone;
  if (task.is_this_process && task.local_tasks > 1) {
    const Roll roll = call_the_roll(task, Invocation::of(words, task), true, seconds_to_join());
    if (roll == Roll::TimedOut) return after_waiting_in_vain(task);
    if (roll != Roll::Undecided) return roll == Roll::Apart ? PartKind::Alone : PartKind::Stranded;
  }
  if (!task.passes_on(words)) return PartKind::Alone;
  return alone_because("for one run on all tasks, use posse-run or give srun an --mpi", task);
}

}  // namespace

bool told_to_run_alone() { return is_switched_on("POSSE_ALONE"); }

double seconds_to_join() {
  const double seconds =
      parse_number<double>(environment_variable("POSSE_JOIN_SECONDS")).value_or(0);
  return seconds > 0 && seconds < 1e6 ? seconds : 10;
}

Participation Participation::decide(const std::vector<std::string>& words, bool searches) {
  if (told_to_run_alone()) return {};
  const std::optional<LaunchedTask> task = LaunchedTask::find();
  if (!task || task->tasks == 1) return {};
  const Kind once = task->rank == 0 ? Kind::Alone : Kind::Spare;
  if (is_switched_on("POSSE_TOGETHER") || task->all_run(words)) {
    if (!searches) return {once};
    return {started_by_launcher() ? Kind::Joined : Kind::Stranded};
  }
  if (task->is_mpi_program) return {};
  if (!started_by_launcher()) return {without_mpi(*task, words, searches)};
  // A script's `posse gen` must not use up the one chance of its `posse FILE` to join the others.
  if (!searches && !task->is_this_process && !task->passes_on(words)) return {};

  const Invocation invocation = Invocation::of(words, *task);
  const Roll roll = call_the_roll(*task, invocation, searches, seconds_to_join());
  if (roll == Roll::Apart) return {};
  if (roll == Roll::TimedOut) return {after_waiting_in_vain(*task)};
  if (roll == Roll::SameCommand && task->local_tasks == task->tasks) return {once};
  return {Kind::Tentative, invocation};
}

}  // namespace posse
