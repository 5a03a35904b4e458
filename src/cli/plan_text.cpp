#include "cli/plan_text.hpp"

#include <fmt/format.h>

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

std::vector<std::string> plan_lines(const Plan& plan, uint32_t ranks, const HostPlan& host) {
  std::vector<std::string> lines = plan.explanation();
  for (uint32_t rank = 0; rank < ranks; ++rank)
    add_plan_lines(rank, host.has(rank) ? host.slots(rank) : plan.slots(rank), lines);
  return lines;
}

}  // namespace posse
