// The plan for people, in `posse plan` and in a verbose log.

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "planning/host_plan.hpp"

namespace posse {

void add_plan_lines(uint32_t rank, const std::vector<Slot>& slots,
                    std::vector<std::string>& lines) {
  if (slots.empty())
    lines.push_back(fmt::format("rank {:<3} sleeps  (no engine fits in the memory left)", rank));
  double total = 0;
  for (const Slot& slot : slots) total += slot.time.share;
  std::vector<std::string_view> reserves;
  for (const Slot& slot : slots) {
    if (slot.role == Role::Reserve && slot.time.pooled) {
      reserves.push_back(name_of(slot.time.pooled->approach));
      continue;
    }
    lines.push_back(fmt::format("rank {:<3} {:3.0f}%  {}  ({})", rank,
                                100 * slot.time.share / total, slot.engine.text(), slot.reason));
  }
  if (!reserves.empty())
    lines.push_back(fmt::format("rank {:<3} in reserve: {}", rank, fmt::join(reserves, ", ")));
}

int execute(const PlanCommand& command) {
  const Input input = read_input(command.input);
  Job job = make_job(command.settings, input.formula);
  job.constraints = input.constraints;
  const Plan plan(job, command.ranks);
  std::vector<std::string> lines = plan.explanation();
  // The run may be meant for other hosts than this one, so only --host-memory makes memory short.
  Host host;
  const uint32_t per_host =
      job.settings.host_memory > 0 ? command.ranks_per_host.value_or(command.ranks) : 1;
  for (uint32_t first = 0; first < command.ranks;
       first += static_cast<uint32_t>(host.ranks.size())) {
    host.ranks.resize(std::min(per_host, command.ranks - first));
    std::iota(host.ranks.begin(), host.ranks.end(), first);
    const HostPlan part(job, plan, host);
    if (!part.shortage().empty()) lines.push_back(part.shortage());
    for (const uint32_t rank : host.ranks) add_plan_lines(rank, part.slots(rank), lines);
  }
  for (const std::string& line : lines) print(line + "\n");
  return 0;
}

}  // namespace posse
