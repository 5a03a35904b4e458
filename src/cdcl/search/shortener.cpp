#include "cdcl/search/shortener.hpp"

#include <cassert>

namespace posse::cdcl {

void Shortener::mark(Lit lit, AnalysisMark bit) {
  assert(db_.trail[lit] == kFalse && db_.trail.level_of(lit) > 0);
  db_.trail.of(lit).marks |= bit;
  marked_.push_back(lit);
}

bool Shortener::reason_is_removable(Lit lit, uint32_t depth) {
  const Reason reason = db_.trail.of(lit).reason;
  if (reason.is_none()) return false;
  assert(reason.is_binary() || !db_.arena[reason.ref()].garbage);
  if (reason.is_binary()) return is_removable(reason.other(), depth + 1);
  db_.clock.count(3);
  for (const Lit other : db_.arena[reason.ref()]) {
    if (other != ~lit && !is_removable(other, depth + 1)) return false;
  }
  return true;
}

inline bool Shortener::is_removable(Lit lit, uint32_t depth) {
  constexpr uint32_t kDeepest = 1000;
  const Assigned& assigned = db_.trail.of(lit);
  assert(db_.trail[lit] == kFalse && assigned.level < db_.trail.level());
  if ((assigned.marks & kRemovable) != 0 || assigned.level == 0) return true;
  // Only a literal of its own level that stands before it on the trail can imply it.
  if ((assigned.marks & kPoisoned) != 0 || assigned.position <= uses_[assigned.level].earliest ||
      depth > kDeepest)
    return false;
  const bool implied = reason_is_removable(lit, depth);
  mark(lit, implied ? kRemovable : kPoisoned);
  return implied;
}

void Shortener::minimize(std::vector<Lit>& clause) {
  size_t kept = 1;
  for (const Lit lit : std::span(clause).subspan(1)) {
    const Assigned& assigned = db_.trail.of(lit);
    LevelUse& use = uses_[assigned.level];
    assert(use.literals > 0 && assigned.position >= use.earliest);
    if (assigned.position > use.earliest && reason_is_removable(lit, 0))
      --use.literals;
    else
      clause[kept++] = lit;
  }
  db_.statistics.minimized_literals += clause.size() - kept;
  clause.resize(kept);
}

Lit Shortener::block_uip(std::span<const Lit> block) {
  Trail& trail = db_.trail;
  assert(block.size() > 1);
  const uint32_t level = trail.level_of(block[0]);
  open_.clear();
  const auto reach = [&](Lit lit) {
    const Assigned& assigned = trail.of(lit);
    if (assigned.level != level) return is_removable(lit, 1);
    if ((assigned.marks & kShrinkable) != 0) return true;
    mark(lit, kShrinkable);
    open_.push_back(assigned.position);
    std::ranges::push_heap(open_);
    return true;
  };
  for (const Lit lit : block) reach(lit);
  while (open_.size() > 1) {
    std::ranges::pop_heap(open_);
    const Lit latest = trail.literals[open_.back()];
    open_.pop_back();
    db_.clock.count(11);
    const Reason reason = trail.of(latest).reason;
    assert(trail.level_of(latest) == level && !reason.is_none());
    assert(!reason.is_binary() || trail.level_of(reason.other()) == level);
    if (reason.is_binary()) {
      reach(reason.other());
      continue;
    }
    for (const Lit other : db_.arena[reason.ref()]) {
      if (other != latest && !reach(other)) return kNoLit;
    }
  }
  assert(open_.size() == 1);
  return ~trail.literals[open_[0]];
}

void Shortener::shrink(std::vector<Lit>& clause) {
  // A counting sort by level. Lower levels come first, since their results help the higher ones.
  std::ranges::sort(levels_);
  uint32_t start = 0;
  for (const uint32_t level : levels_) start += std::exchange(uses_[level].literals, start);
  assert(start + 1 == clause.size());
  sorted_.resize(clause.size() - 1);
  for (const Lit lit : std::span(clause).subspan(1))
    sorted_[uses_[db_.trail.level_of(lit)].literals++] = lit;

  clause.resize(1);
  start = 0;
  for (const uint32_t level : levels_) {
    LevelUse& use = uses_[level];
    const auto block = std::span(sorted_).subspan(start, use.literals - start);
    start = use.literals;
    assert(!block.empty() && db_.trail.level_of(block[0]) == level);
    const Lit point = block.size() > 1 ? block_uip(block) : kNoLit;
    if (point == kNoLit) {
      clause.insert(clause.end(), block.begin(), block.end());
      continue;
    }
    clause.push_back(point);
    mark(point, kRemovable);
    use.earliest = std::min(use.earliest, db_.trail.of(point).position);
    db_.statistics.shrunk_literals += block.size() - 1;
  }
  std::reverse(clause.begin() + 1, clause.end());
}

uint32_t Shortener::shorten(std::vector<Lit>& clause) {
  Trail& trail = db_.trail;
  assert(marked_.empty() && levels_.empty());
  assert(trail.level_of(clause[0]) == trail.level());
  if (uses_.size() <= trail.level()) uses_.resize(trail.level() + 1);
  for (const Lit lit : std::span(clause).subspan(1)) {
    const Assigned& assigned = trail.of(lit);
    assert(assigned.level > 0 && assigned.level < trail.level());
    LevelUse& use = uses_[assigned.level];
    if (use.literals++ == 0) levels_.push_back(assigned.level);
    use.earliest = std::min(use.earliest, assigned.position);
    mark(lit, kRemovable);
  }
  db_.clock.count(5 * clause.size());
  if (settings_.minimize) minimize(clause);
  if (settings_.shrink) {
    shrink(clause);
  } else if (clause.size() > 2) {
    std::swap(clause[1], *std::ranges::max_element(clause.begin() + 1, clause.end(), {},
                                                   [&](Lit lit) { return trail.level_of(lit); }));
  }

  db_.clock.count(marked_.size() / 2);
  for (const Lit lit : marked_) trail.of(lit).marks &= kAnalyzed;
  marked_.clear();
  const auto glue = static_cast<uint32_t>(levels_.size());
  for (const uint32_t level : levels_) uses_[level] = {};
  levels_.clear();
  return glue;
}

}  // namespace posse::cdcl
