#include "cdcl/simplify/vivify_schedule.hpp"

#include <numeric>

#include "base/radix_sort.hpp"

namespace posse::cdcl {
namespace {

/// By literal: its place when all are sorted from the most frequent among `refs` down.
LitMap<uint32_t> frequency_ranks(Database& db, const std::vector<Ref>& refs) {
  LitMap<uint32_t> ranks(db.variables());
  std::vector<uint64_t> items;
  for (const Ref ref : refs) {
    for (const Lit lit : db.arena[ref]) {
      if (ranks[lit]++ == 0) items.push_back(lit.index());
    }
    db.clock.spend(1 + db.arena[ref].size / 2);
  }
  for (uint64_t& item : items)
    item = keyed(~ranks[Lit::from_index(static_cast<uint32_t>(item))], static_cast<uint32_t>(item));
  std::vector<uint64_t> spare;
  sort_by_upper_half(items, spare);
  for (uint32_t rank = 0; rank < items.size(); ++rank)
    ranks[Lit::from_index(static_cast<uint32_t>(items[rank]))] = rank;
  return ranks;
}

}  // namespace

VivifySchedule schedule_vivification(Database& db, std::vector<Ref> candidates, Steps steps) {
  constexpr Steps kLeastStepsPerClause = 150;
  VivifySchedule schedule;
  const auto untried = std::stable_partition(candidates.begin(), candidates.end(),
                                             [&](Ref ref) { return !db.arena[ref].vivified; }) -
                       candidates.begin();
  // With few left, the next pass begins behind them.
  if (static_cast<size_t>(untried) <= candidates.size() / 8) {
    for (const Ref ref : candidates) db.arena[ref].vivified = false;
  }
  candidates.resize(std::min<size_t>(candidates.size(), 1 + steps / kLeastStepsPerClause));
  schedule.refs = std::move(candidates);

  const LitMap<uint32_t> ranks = frequency_ranks(db, schedule.refs);
  const auto rank_of = [&](Lit lit) { return ranks[lit]; };
  for (const Ref ref : schedule.refs) {
    const StoredClause& clause = db.arena[ref];
    schedule.sorted.add(clause.literals());
    std::vector<Lit>& literals = schedule.sorted.literals;
    std::ranges::sort(literals.end() - clause.size, literals.end(), {}, rank_of);
    db.clock.spend(3 * Steps{clause.size});
  }
  schedule.order.resize(schedule.refs.size());
  std::iota(schedule.order.begin(), schedule.order.end(), 0);
  std::ranges::stable_sort(schedule.order, [&](uint32_t first, uint32_t second) {
    db.clock.spend(2);
    if ((first < untried) != (second < untried)) return first < untried;
    return std::ranges::lexicographical_compare(schedule.sorted[first], schedule.sorted[second], {},
                                                rank_of, rank_of);
  });
  return schedule;
}

}  // namespace posse::cdcl
