#include "cli/posse_run/posse_run.hpp"

#include <fmt/format.h>

#include "base/atomic_file.hpp"
#include "base/host.hpp"
#include "base/text.hpp"
#include "cli/command_line/glance.hpp"
#include "cli/posse_run/descriptors.hpp"
#include "cli/posse_run/launcher.hpp"
#include "cli/posse_run/ranks.hpp"
#include "cli/posse_run/supervisor.hpp"
#include "mpi/participation.hpp"

namespace posse {
namespace {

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
