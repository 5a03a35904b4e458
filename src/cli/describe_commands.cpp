// The commands that only describe: help, engines and plan.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/plan_text.hpp"
#include "planning/registry.hpp"

namespace posse {
namespace {

std::string describe(const EngineKind& kind) {
  std::string text = fmt::format("{}\n  {}\n", kind.name, kind.summary);
  for (const OptionSpec& option : kind.options) {
    text += fmt::format("    {:<26} {} [{}]\n",
                        fmt::format("{}={}", option.name, to_string(option.initial)), option.help,
                        option.range());
  }
  return text + "\n";
}

}  // namespace

int execute(const PrintCommand& command) {
  print(command.text);
  return 0;
}

int execute(const EnginesCommand& command) {
  std::string text;
  for (const std::string& name : command.names) text += describe(engine_named(name));
  if (command.names.empty()) {
    for (const EngineKind& kind : engine_kinds()) text += describe(kind);
  }
  print(text);
  return 0;
}

int execute(const PlanCommand& command) {
  const Job job = make_job(command.settings, read_input(command.input).formula);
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
