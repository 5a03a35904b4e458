#include "portfolio/plan.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "portfolio/classic.hpp"

namespace posse {
namespace {

constexpr uint64_t kMostSlots = 256;

/// Deals the entries 0, 1, ... of an endless list to the ranks: `count`, or one to each rank.
template <class Entry>
std::vector<Slot> deal(uint32_t rank, uint32_t ranks, uint64_t count, const Entry& entry) {
  std::vector<Slot> slots;
  for (uint64_t i = rank; i < std::max<uint64_t>(count, ranks); i += ranks)
    slots.push_back(entry(i));
  return slots;
}

Slot listed_slot(const std::vector<SpecEntry>& entries, uint64_t total, uint64_t index) {
  uint64_t place = index % total;
  auto entry = entries.begin();
  for (; place >= entry->count; ++entry) place -= entry->count;
  return {entry->engine, index < total ? "as listed" : "the list again, with a new seed"};
}

}  // namespace

Plan::Plan(const Settings& settings, const Formula& /*formula*/, uint32_t ranks) {
  if (settings.portfolio == "classic") {
    explanation_ = {"classic: the five kinds of search, whatever the formula"};
    slots_ = [=](uint32_t rank) { return deal(rank, ranks, kFewestClassicSlots, classic_slot); };
    return;
  }
  const std::vector<SpecEntry> entries = parse_portfolio(settings.portfolio);
  uint64_t total = 0;
  for (const SpecEntry& entry : entries) total += entry.count;
  if (total > kMostSlots * ranks) {
    throw UserError(fmt::format("{} engines on {} ranks exceed the limit of {} for each rank",
                                total, ranks, kMostSlots));
  }
  slots_ = [=](uint32_t rank) {
    return deal(rank, ranks, total, [&](uint64_t i) { return listed_slot(entries, total, i); });
  };
}

}  // namespace posse
