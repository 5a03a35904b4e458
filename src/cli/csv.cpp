#include "cli/csv.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "driver/output_kind.hpp"

namespace posse {

std::string trace_csv(std::span<const EngineReport> engines) {
  std::string text(kTraceHeader);
  for (const EngineReport& engine : engines) {
    for (const TracePoint& point : engine.trace) {
      text += fmt::format("{},{},{},{:.7f},{},{},{}\n", engine.id.rank, engine.id.slot, engine.name,
                          point.seconds, point.tries, point.flips, point.falsified);
    }
  }
  return text;
}

std::string falsifications_csv(const Formula& formula, std::span<const uint64_t> counts) {
  std::vector<uint32_t> order;
  for (uint32_t i = 0; i < counts.size(); ++i) {
    if (counts[i] > 0) order.push_back(i);
  }
  std::ranges::stable_sort(order, std::greater(), [&](uint32_t i) { return counts[i]; });
  std::string text(kFalsificationsHeader);
  for (const uint32_t i : order) {
    text += fmt::format("{},", counts[i]);
    for (const Lit lit : formula[i]) text += fmt::format("{} ", lit.dimacs());
    text += "0\n";
  }
  return text;
}

}  // namespace posse
