#include "exchange/bounds.hpp"

#include <algorithm>

namespace posse {
namespace {

/// How many of the first cubes fit `budget`.
size_t cubes_within(std::span<const Cube> cubes, size_t budget) {
  size_t count = 0;
  for (; count < cubes.size() && cubes[count].size() < budget; ++count)
    budget -= cubes[count].size() + 1;
  return count;
}

void thin(std::vector<TracePoint>& trace, size_t most) {
  size_t stride = 1;
  while (trace.size() > most * stride) stride *= 2;
  if (stride == 1) return;
  std::vector<TracePoint> kept;
  kept.reserve(trace.size() / stride + 1);
  for (size_t i = 0; i < trace.size(); i += stride) kept.push_back(trace[i]);
  trace = std::move(kept);
}

/// Takes the last `kMostReportsInPart` items, if there are more.
template <class Item>
std::vector<Item> take_excess(std::vector<Item>& items) {
  if (items.size() <= kMostReportsInPart) return {};
  const auto first = items.end() - kMostReportsInPart;
  std::vector<Item> taken(std::make_move_iterator(first), std::make_move_iterator(items.end()));
  items.erase(first, items.end());
  return taken;
}

}  // namespace

void bound_lists(std::vector<EngineReport>& engines) {
  size_t tracing = 0;
  size_t listing = 0;
  for (const EngineReport& engine : engines) {
    tracing += engine.trace.empty() ? 0 : 1;
    listing += engine.subtrees.empty() ? 0 : 1;
  }
  // Each keeps its first entry, and so counts in every later merge.
  for (EngineReport& engine : engines) {
    if (!engine.trace.empty()) thin(engine.trace, std::max<size_t>(1, kMostTracePoints / tracing));
    if (engine.subtrees.empty()) continue;
    engine.subtrees.resize(
        std::max<size_t>(1, cubes_within(engine.subtrees, kMostCubeCost / listing)));
    engine.subtrees.shrink_to_fit();
  }
}

void bound_cubes(std::vector<Cube>& cubes) {
  if (cubes_within(cubes, kMostCubeCost) == cubes.size()) return;
  std::ranges::sort(cubes, [](const Cube& first, const Cube& second) {
    return first.size() != second.size() ? first.size() < second.size() : first < second;
  });
  cubes.resize(cubes_within(cubes, kMostCubeCost));
}

void bound_warnings(std::set<std::string>& warnings) {
  while (warnings.size() > kMostWarnings) warnings.erase(std::prev(warnings.end()));
}

std::vector<FinalReport> in_parts(FinalReport whole) {
  std::vector<FinalReport> parts;
  while (std::max(whole.engines.size(), whole.hosts.size()) > kMostReportsInPart) {
    FinalReport& part = parts.emplace_back();
    part.engines = take_excess(whole.engines);
    part.hosts = take_excess(whole.hosts);
  }
  parts.push_back(std::move(whole));
  return parts;
}

}  // namespace posse
