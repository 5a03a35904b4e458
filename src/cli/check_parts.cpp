#include "cli/check_parts.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "base/text.hpp"
#include "check/parts/parts_checker.hpp"
#include "cli/signals.hpp"
#include "mpi/launch.hpp"
#include "posse/error.hpp"
#include "runtime/ring.hpp"

namespace posse {
namespace {

PartsVerdict check_together(World& world, const Formula& formula, const Manifest& manifest) {
  Transport& transport = world.transport();
  Ring ring(transport);
  const auto shift = [&](uint32_t distance, std::string bytes) {
    return ring.shift(distance, std::move(bytes));
  };
  const auto attend = [] {
    if (const auto reason = reason_to_stop()) throw UserError(*reason + " before the check ended");
  };
  return check_parts(formula, manifest, {transport.rank(), transport.size(), shift, attend});
}

}  // namespace

std::string lead_check(World& world, const Formula& formula, const std::string& folder) {
  const uint32_t ranks = world.transport().size();
  check_launch(ranks);
  const Manifest manifest = Manifest::open(folder, formula);
  Job job{{}, formula, {}, {}};
  job.settings.proof_parts = std::filesystem::absolute(folder);
  job.settings.manifest = manifest.text;
  world.share(std::move(job));
  const PartsVerdict verdict = check_together(world, formula, manifest);
  if (!verdict.fault.empty()) throw UserError(verdict.fault);
  return fmt::format(
      "c {} checked on {}, with at most {:.3f} CPU seconds on each\n"
      "c the proof refutes the formula with {}\n",
      counted(manifest.parts.size(), "part"), counted(ranks, "rank"), verdict.seconds,
      counted(verdict.additions, "added clause"));
}

void follow_check(World& world, const Job& job) {
  check_together(world, job.formula, {job.settings.proof_parts, job.settings.manifest});
}

}  // namespace posse
