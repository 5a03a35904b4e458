#include "cdcl/search/heuristics.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

#include "base/radix_sort.hpp"

namespace posse::cdcl {

void Heuristics::set_stable(bool stable) {
  assert(db_.trail.level() == 0);
  stable_ = stable;
  queue_.rewind();
  for (Var var = 0; stable && var < db_.variables(); ++var) {
    if (db_.is_active(var)) scores_.insert(var);
    db_.clock.spend(1);
  }
}

void Heuristics::grow(bool phase, bool in_front) {
  const auto known = static_cast<Var>(phases.saved.size());
  assert(known <= db_.variables());
  if (known == db_.variables()) return;
  for (Var var = known; var < db_.variables(); ++var) {
    phases.grow(phase);
    queue_.grow();
    // Of variables that no conflict has met, the later comes first, as in the queue.
    scores_.grow(in_front ? scores_.increment() * (1 - 1 / (var + 2.0)) : 0);
    db_.clock.spend(8);
  }
  if (in_front) {
    conflicts_at_growth_ = db_.statistics.conflicts;
    return;
  }
  std::vector<Var> order = queue_.order();
  std::rotate(order.begin(), order.begin() + known, order.end());
  queue_.arrange(order);
}

void Heuristics::renumber(const Renumbering& renumbering) {
  std::vector<Var> order;
  for (const Var var : queue_.order()) {
    if (renumbering.keeps(var)) order.push_back(renumbering(var));
  }
  queue_.arrange(order);
  assert(order.size() == db_.variables());
  scores_.renumber(renumbering);
  phases.renumber(renumbering);
  db_.clock.spend(6 * order.size());
}

void Heuristics::restore(const std::vector<Var>& order, const std::vector<double>& scores) {
  assert(order.size() == db_.variables() && scores.size() == order.size());
  queue_.arrange(order);
  scores_ = Scores();
  for (const double score : scores) scores_.grow(score);
  db_.clock.spend(8 * order.size());
}

Var Heuristics::next() {
  Steps tried = 0;
  const auto is_open = [&](Var var) {
    ++tried;
    return db_.trail[Lit(var, true)] == kOpen && !db_.flags[var].removed;
  };
  const Var var = stable_ ? scores_.first(is_open) : queue_.first(is_open);
  assert(var != kNoVar || db_.is_fully_assigned());
  db_.clock.count(stable_ ? 6 * tried : 2 + tried / 2);
  return var;
}

void Heuristics::bump(std::span<const Lit> analyzed) {
  assert(std::ranges::none_of(analyzed, [&](Lit lit) { return db_.trail[lit] == kOpen; }));
  db_.clock.count(5 * analyzed.size());
  if (stable_) {
    for (const Lit lit : analyzed) scores_.add(lit.var(), scores_.increment());
    return scores_.decay(decay_);
  }
  // They keep their order among themselves.
  by_stamp_.clear();
  for (const Lit lit : analyzed) by_stamp_.push_back(keyed(queue_.stamp(lit.var()), lit.var()));
  sort_by_upper_half(by_stamp_, spare_);
  for (const uint64_t item : by_stamp_) queue_.move_to_front(static_cast<Var>(item));
}

void Heuristics::favour(const std::vector<float>& weights) {
  assert(weights.size() == db_.variables());
  assert(db_.trail.level() == 0);
  if (stable_) {
    scores_.rescale();
    for (Var var = 0; var < db_.variables(); ++var) scores_.add(var, weights[var]);
  } else {
    by_stamp_.clear();
    // The bits of floats that are not negative sort as the numbers do.
    for (const Var var : queue_.order())
      by_stamp_.push_back(keyed(std::bit_cast<uint32_t>(weights[var]), var));
    sort_by_upper_half(by_stamp_, spare_);
    queue_.arrange({by_stamp_.begin(), by_stamp_.end()});
    by_stamp_ = spare_ = {};
  }
  db_.clock.spend(6 * Steps{db_.variables()});
}

void Heuristics::backtrack(uint32_t level) {
  assert(phases.saved.size() == db_.variables());
  const uint32_t before = db_.trail.size;
  uint8_t* const saved = phases.saved.data();
  if (stable_) {
    db_.trail.backtrack(level, [&](Lit lit) {
      saved[lit.var()] = lit.positive();
      scores_.insert(lit.var());
    });
  } else {
    db_.trail.backtrack(level, [&](Lit lit) {
      saved[lit.var()] = lit.positive();
      queue_.on_unassigned(lit.var());
    });
  }
  db_.clock.count(Steps{before - db_.trail.size} * 3 / 2);
}

}  // namespace posse::cdcl
