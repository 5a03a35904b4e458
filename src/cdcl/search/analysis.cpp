#include "cdcl/search/analysis.hpp"

#include <algorithm>
#include <cassert>

namespace posse::cdcl {

void Analysis::watch_highest(Ref ref) {
  StoredClause& clause = db_.arena[ref];
  db_.unwatch(ref);
  for (Lit* place = clause.begin(); place != clause.begin() + 2; ++place) {
    std::swap(*place, *std::ranges::max_element(place, clause.end(), {},
                                                [&](Lit lit) { return db_.trail.level_of(lit); }));
  }
  db_.watch(ref);
}

bool Analysis::enter_conflict_level() {
  const Clause conflict = db_.conflict();
  assert(conflict.size() >= 2 && db_.trail.falsifies(conflict));
  const auto level_of = [&](Lit lit) { return db_.trail.level_of(lit); };
  const uint32_t current = db_.trail.level();
  if (current > 0 && level_of(conflict[0]) == current && level_of(conflict[1]) == current)
    return true;

  if (db_.conflict_ref != kNoRef)
    watch_highest(db_.conflict_ref);
  else if (level_of(conflict[0]) < level_of(conflict[1]))
    std::swap(db_.binary_conflict[0], db_.binary_conflict[1]);
  const uint32_t level = level_of(conflict[0]);
  assert(std::ranges::all_of(conflict, [&](Lit lit) { return level_of(lit) <= level; }));
  if (level == 0) {
    db_.refute();
    return false;
  }
  if (level_of(conflict[1]) == level) {
    heuristics_.backtrack(level);
    return true;
  }
  // The clause was a unit at a lower level, and only needs to be propagated there.
  heuristics_.backtrack(level - 1);
  db_.imply(conflict[0], db_.conflict_ref == kNoRef ? Reason::binary(conflict[1])
                                                    : Reason::clause(db_.conflict_ref));
  return false;
}

void Analysis::note_use(StoredClause& clause) {
  assert(!clause.garbage);
  if (!clause.redundant) return;
  clause.used = StoredClause::kJustUsed;
  clause.activity = std::min(clause.activity + StoredClause::kUse, StoredClause::kHighestActivity);
  if (clause.glue > 1) {
    uint32_t levels = 0;
    ++stamp_;
    for (const Lit lit : clause) {
      levels += std::exchange(level_stamps_[db_.trail.level_of(lit)], stamp_) != stamp_ ? 1 : 0;
      if (levels == clause.glue) break;
    }
    assert(levels > 0 && levels <= clause.glue);
    clause.glue = levels;
  }
  // Focused mode's glues are the lower.
  if (!heuristics_.is_stable() || settings_.modes == Modes::Stable) usage_.count(clause.glue);
}

inline bool Analysis::mark_analyzed(Lit lit) {
  Assigned& assigned = db_.trail.of(lit);
  if (assigned.marks != 0 || assigned.level == 0) return false;
  assigned.marks = kAnalyzed;
  analyzed_.push_back(lit);
  return true;
}

void Analysis::derive_first_uip() {
  Trail& trail = db_.trail;
  const uint32_t level = trail.level();
  assert(level > 0 && analyzed_.empty());
  if (level_stamps_.size() <= level) level_stamps_.resize(level + 1);
  learned_.assign(1, kNoLit);
  uint32_t open = 0;
  const auto meet = [&](Lit lit) {
    if (!mark_analyzed(lit)) return;
    assert(trail[lit] == kFalse && trail.level_of(lit) <= level);
    if (trail.level_of(lit) == level)
      ++open;
    else
      learned_.push_back(lit);
  };
  Steps steps = 0;
  const auto resolve_with = [&](Ref ref) {
    StoredClause& clause = db_.arena[ref];
    for (const Lit lit : clause) meet(lit);
    note_use(clause);
    steps += 4 + clause.size / 2;
  };
  const auto resolve_with_binary = [&](Lit first, Lit second) {
    meet(first);
    meet(second);
    db_.statistics.used_imports += db_.unused_binaries.take(first, second) ? 1 : 0;
  };

  if (db_.conflict_ref == kNoRef)
    resolve_with_binary(db_.binary_conflict[0], db_.binary_conflict[1]);
  else
    resolve_with(db_.conflict_ref);
  assert(open >= 2);
  const Lit* next = trail.literals.data() + trail.size;
  for (;;) {
    assert(next > trail.literals.data() + trail.levels[level].start);
    const Assigned& assigned = trail.of(*--next);
    if (assigned.marks == 0 || assigned.level != level) continue;
    if (--open == 0) break;
    assert(!assigned.reason.is_none());
    if (assigned.reason.is_binary())
      resolve_with_binary(*next, assigned.reason.other());
    else
      resolve_with(assigned.reason.ref());
  }
  learned_[0] = ~*next;
  db_.clock.count(steps + analyzed_.size());
}

/// The reasons of the learned literals are close to the conflict too (Liang et al., SAT 2016). That
/// helps where conflicts follow each other quickly, and while their literals are few.
void Analysis::analyze_reason_side() {
  constexpr double kMostDecisionsPerConflict = 10;
  constexpr size_t kMostGrowth = 10;
  Average& rate = decisions_per_conflict_[heuristics_.is_stable() ? 1 : 0];
  rate.add(static_cast<double>(db_.statistics.decisions - last_decisions_));
  last_decisions_ = db_.statistics.decisions;
  if (!settings_.bump_reasons || rate.value() >= kMostDecisionsPerConflict ||
      reasons_delay_.skips_turn())
    return;
  const size_t before = analyzed_.size();
  for (const Lit lit : std::span(learned_).subspan(1)) {
    if (analyzed_.size() > kMostGrowth * before) break;
    if (!db_.trail.of(lit).reason.is_none())
      db_.for_each_reason_literal(lit, [&](Lit other) { mark_analyzed(other); });
  }
  db_.clock.count(learned_.size() + analyzed_.size() - before);
  const bool few = analyzed_.size() <= kMostGrowth * before;
  reasons_delay_.record(few);
  if (few) return;
  for (const Lit lit : std::span(analyzed_).subspan(before)) db_.trail.of(lit).marks = 0;
  analyzed_.resize(before);
}

/// Successive conflicts often learn ever shorter forms of one clause.
void Analysis::subsume_recent(Ref learned) {
  Trail& trail = db_.trail;
  for (const Lit lit : learned_) trail.of(lit).marks = 1 + (lit.positive() ? 1 : 0);
  for (Ref& ref : recent_) {
    if (ref == kNoRef) continue;
    StoredClause& clause = db_.arena[ref];
    assert(clause.redundant && !clause.garbage);
    if (clause.size <= learned_.size()) continue;
    size_t spare = clause.size - learned_.size();
    const bool subsumed = std::ranges::all_of(clause, [&](Lit lit) {
      return trail.of(lit).marks == 1U + (lit.positive() ? 1 : 0) || spare-- > 0;
    });
    db_.clock.count(2);
    if (!subsumed) continue;
    db_.unwatch(std::exchange(ref, kNoRef));
    db_.discard(clause);
    ++db_.statistics.subsumed_clauses;
  }
  for (const Lit lit : learned_) trail.of(lit).marks = 0;
  if (learned == kNoRef) return;
  if (recent_.front() != kNoRef) std::shift_right(recent_.begin(), recent_.end(), 1);
  recent_.front() = learned;
}

void Analysis::learn(uint32_t glue) {
  Trail& trail = db_.trail;
  const uint32_t below = trail.level() - 1;
  const uint32_t jump = learned_.size() > 1 ? trail.level_of(learned_[1]) : 0;
  assert(jump <= below && trail.level_of(learned_[0]) == trail.level());
  assert(glue < learned_.size() && (glue == 0) == (learned_.size() == 1));
  assert(std::all_of(learned_.begin() + 1, learned_.end(),
                     [&](Lit lit) { return trail.level_of(lit) <= jump; }));
  const bool stepping = settings_.chrono && below - jump > settings_.chrono_levels;
  db_.statistics.chronological_backtracks += stepping ? 1 : 0;
  db_.note_antecedents(db_.conflict(), learned_);
  heuristics_.backtrack(stepping ? below : jump);
  assert(trail[learned_[0]] == kOpen && trail.falsifies(Clause(learned_).subspan(1)));
  if (learned_.size() == 1) return db_.derive_unit(learned_[0]);

  db_.proof.add(learned_);
  db_.share(learned_, glue);
  Ref ref = kNoRef;
  if (learned_.size() == 2) {
    db_.add_binary(learned_[0], learned_[1]);
  } else {
    ref = db_.store(learned_, {.redundant = true, .glue = glue}, true);
    db_.watch(ref);
  }
  subsume_recent(ref);
  trail.push(learned_[0], jump, ref == kNoRef ? Reason::binary(learned_[1]) : Reason::clause(ref));
}

std::optional<uint32_t> Analysis::resolve_conflict() {
  assert(!db_.refuted);
  ++db_.statistics.conflicts;
  if (!enter_conflict_level()) return std::nullopt;
  Trail& trail = db_.trail;
  derive_first_uip();
  const uint32_t glue = shortener_.shorten(learned_);
  db_.statistics.glue_sum += glue;
  db_.statistics.size_sum += learned_.size();
  db_.statistics.level_sum += trail.level();
  for (const Lit lit : learned_) mark_analyzed(lit);
  analyze_reason_side();
  heuristics_.bump(analyzed_);
  for (const Lit lit : analyzed_) trail.of(lit).marks = 0;
  analyzed_.clear();
  if (heuristics_.is_stable() || settings_.modes == Modes::Focused)
    heuristics_.phases.offer(trail.assigned().first(trail.levels.back().start),
                             trail.levels[1].start);
  learn(glue);
  db_.clock.spend(40);
  return glue;
}

std::vector<Lit> Analysis::analyze_final(Lit failed_assumption) {
  assert(db_.trail[failed_assumption] == kFalse);
  assert(analyzed_.empty());
  std::vector<Lit> failed{failed_assumption};
  mark_analyzed(failed_assumption);
  for (size_t next = 0; next < analyzed_.size();) {
    const Lit lit = analyzed_[next++];
    assert(db_.trail[lit] == kFalse);
    if (db_.trail.of(lit).reason.is_none())
      failed.push_back(~lit);
    else
      db_.for_each_reason_literal(lit, [&](Lit other) { mark_analyzed(other); });
  }
  for (const Lit lit : analyzed_) db_.trail.of(lit).marks = 0;
  db_.clock.spend(analyzed_.size());
  analyzed_.clear();
  return failed;
}

}  // namespace posse::cdcl
