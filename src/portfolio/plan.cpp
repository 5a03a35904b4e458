#include "portfolio/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "portfolio/auto.hpp"
#include "portfolio/classic.hpp"
#include "portfolio/provable.hpp"
#include "posse/error.hpp"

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
  Slot slot{entry->engine, index < total ? "as listed" : "the list again, with a new seed"};
  // A search that takes its starts from a sequence may use no seed, so each copy has its own part.
  Options& options = slot.engine.options;
  if ((index >= total || place > 0) && slot.engine.kind->family == Family::Local &&
      (options.choice("start") == "variable" || options.choice("start") == "numerical")) {
    options.set("first-try", static_cast<int64_t>(scramble(index) >> 12));
  }
  // CDCL hardly uses its seed at first, so all but the first engine begin from random phases.
  const auto is_scatter = [](std::string_view name) { return name == "scatter"; };
  if (index > 0 && std::ranges::any_of(slot.engine.kind->options, is_scatter, &OptionSpec::name) &&
      std::ranges::none_of(slot.engine.given, is_scatter)) {
    options.set("scatter", true);
  }
  return slot;
}

}  // namespace

Plan::Plan(const Job& job, uint32_t ranks)
    : proving_(job.settings.proving), telling_ranks_(std::min(ranks, 16U)) {
  choose(job, ranks);
  for (uint32_t rank = 0; proving_ && !defining_rank_ && rank < telling_ranks_; ++rank) {
    if (std::ranges::any_of(slots_(rank), defines_variables)) defining_rank_ = rank;
  }
}

void Plan::choose(const Job& job, uint32_t ranks) {
  const Settings& settings = job.settings;
  if (settings.portfolio == "auto") {
    const Features features = job.features;
    const Status expected = settings.expected;
    explanation_ = explain_auto(features, expected);
    slots_ = [=](uint32_t rank) { return auto_slots(features, expected, rank, ranks); };
    return;
  }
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
  telling_ranks_ = static_cast<uint32_t>(std::min<uint64_t>(ranks, total));
  slots_ = [=](uint32_t rank) {
    return deal(rank, ranks, total, [&](uint64_t i) { return listed_slot(entries, total, i); });
  };
}

std::vector<Slot> Plan::slots(uint32_t rank) const {
  if (!proving_) return slots_(rank);
  return provable(slots_(rank), rank == defining_rank_, rank == 0).slots;
}

std::string Plan::switched_off() const {
  std::set<std::string_view> names;
  for (uint32_t rank = 0; proving_ && rank < telling_ranks_; ++rank)
    names.merge(provable(slots_(rank), rank == defining_rank_, rank == 0).switched_off);
  return join(names, ", ");
}

}  // namespace posse
