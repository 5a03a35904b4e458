#include "cli/plan_text.hpp"

#include <fmt/format.h>

namespace posse {

std::vector<std::string> plan_lines(const Plan& plan, uint32_t ranks) {
  std::vector<std::string> lines = plan.explanation();
  for (uint32_t rank = 0; rank < ranks; ++rank) {
    const std::vector<Slot> slots = plan.slots(rank);
    double total = 0;
    for (const Slot& slot : slots) total += slot.time.share;
    for (const Slot& slot : slots) {
      lines.push_back(fmt::format("rank {:<3} {:3.0f}%  {}  ({})", rank,
                                  100 * slot.time.share / total, slot.engine.text(), slot.reason));
    }
  }
  return lines;
}

}  // namespace posse
