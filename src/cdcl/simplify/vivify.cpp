// Vivification (Luo et al., IJCAI 2017; Pollitt et al., POS 2025). The literals of a clause are
// made false one by one, and propagated over the other clauses. If that ends in a conflict or makes
// one of them true, the decisions that took part form a shorter clause, or the clause follows from
// the others. Clauses are sorted so that neighbours begin alike, and share their decisions.

#include "cdcl/simplify/techniques.hpp"

#include <cassert>
#include <numeric>

#include "base/radix_sort.hpp"

namespace posse::cdcl {
namespace {

/// Clauses in the order in which to vivify them.
struct VivifySchedule {
  /// Copies, each with the literals first that are most frequent among them all.
  ClauseList sorted;
  std::vector<Ref> refs;
  /// Indices into both. Clauses that begin alike are neighbours.
  std::vector<uint32_t> order;
};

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

/// Takes those of `candidates` that the present pass has not tried, or else begins a new pass.
/// Only so many are taken as `steps` could pay for.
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

class Vivifier {
 public:
  explicit Vivifier(Database& db) : db_(db), trail_(db.trail) {}

  /// Returns whether at least one clause in a hundred gained.
  template <class Wanted>
  bool run(const Wanted& wanted, Steps steps) {
    std::vector<Ref> candidates;
    db_.arena.for_each([&](Ref ref, const StoredClause& clause) {
      db_.clock.spend(1);
      if (wanted(clause)) candidates.push_back(ref);
    });
    const VivifySchedule schedule = schedule_vivification(db_, std::move(candidates), steps);
    const Budget budget(db_.clock, steps);
    uint64_t tried = 0;
    uint64_t gained = 0;
    for (const uint32_t i : schedule.order) {
      if (budget.exhausted() || db_.refuted) break;
      ++tried;
      gained += vivify_clause(schedule.refs[i], schedule.sorted[i]) ? 1 : 0;
    }
    trail_.backtrack(0);
    return 100 * gained > tried;
  }

 private:
  enum Mark : uint32_t { kMet = 1, kInClause = 2 };

  /// What making a clause false has led to.
  struct Ending {
    bool conflict = false;
    Lit implied = kNoLit;
  };

  void remove(Ref ref) {
    release(ref);
    db_.unwatch(ref);
    db_.discard(db_.arena[ref]);
  }

  /// Backtracks until the clause is no reason.
  void release(Ref ref) {
    for (const Lit lit : db_.arena[ref].literals().first(2)) {
      if (trail_[lit] == kTrue && trail_.level_of(lit) > 0 &&
          trail_.of(lit).reason == Reason::clause(ref))
        trail_.backtrack(trail_.level_of(lit) - 1);
    }
  }

  Ending falsify(Ref ref, Clause literals) {
    release(ref);
    uint32_t level = 0;
    for (const Lit lit : literals) {
      assert(level <= trail_.level());
      if (level < trail_.level() && trail_.levels[level + 1].decision == ~lit) {
        ++level;
        continue;
      }
      if (trail_[lit] == kOpen || trail_.level_of(lit) > level) trail_.backtrack(level);
      if (trail_[lit] == kFalse) continue;
      if (trail_[lit] == kTrue) return {.implied = lit};
      assert(level == trail_.level());
      trail_.decide(~lit);
      ++level;
      if (!db_.propagate(ref)) return {.conflict = true};
    }
    trail_.backtrack(level);
    return {};
  }

  /// Puts the decisions behind the false literals of `start` into `shorter_`, as literals of the
  /// clause at `ref`. Notes whether a redundant clause took part, and one that `ref` holds whole.
  void trace_back(Clause start, Ref start_ref, Ref ref) {
    assert(met_.empty());
    const Clause clause = db_.arena[ref].literals();
    for (const Lit lit : clause) {
      if (trail_[lit] == kFalse) trail_.of(lit).marks = kInClause;
    }
    used_redundant_ = false;
    subsuming_ = kNoRef;
    const auto meet = [&](Lit lit) {
      Assigned& assigned = trail_.of(lit);
      if (trail_[lit] != kFalse || assigned.level == 0 || (assigned.marks & kMet) != 0) return;
      assigned.marks |= kMet;
      met_.push_back(lit);
    };
    std::ranges::for_each(start, meet);
    if (start_ref != kNoRef && start_ref != ref) {
      used_redundant_ = db_.arena[start_ref].redundant;
      if (std::ranges::all_of(start, [&](Lit lit) {
            return trail_[lit] == kTrue || trail_.level_of(lit) == 0 ||
                   (trail_.of(lit).marks & kInClause) != 0;
          }))
        subsuming_ = start_ref;
    }
    for (size_t next = 0; next < met_.size();) {
      const Lit lit = met_[next++];
      const Reason reason = trail_.of(lit).reason;
      if (reason.is_none()) {
        assert((trail_.of(lit).marks & kInClause) != 0);
        shorter_.push_back(lit);
        continue;
      }
      used_redundant_ |= !reason.is_binary() && db_.arena[reason.ref()].redundant;
      db_.for_each_reason_literal(lit, meet);
    }
    db_.clock.spend(3 * met_.size() + clause.size());
    for (const Lit lit : met_) trail_.of(lit).marks = 0;
    for (const Lit lit : clause) trail_.of(lit).marks = 0;
    met_.clear();
  }

  /// Replaces the clause by `shorter_`.
  void shorten(Ref ref) {
    assert(shorter_.size() < db_.arena[ref].size);
    ++db_.statistics.vivified_clauses;
    std::ranges::sort(shorter_, std::greater(), [&](Lit lit) {
      return trail_[lit] == kOpen ? UINT32_MAX : trail_.level_of(lit);
    });
    // Both watches must be unassigned.
    trail_.backtrack(shorter_.size() > 1 ? trail_.level_of(shorter_[1]) - 1 : 0);
    assert(shorter_.size() < 2 || (trail_[shorter_[0]] == kOpen && trail_[shorter_[1]] == kOpen));
    db_.unwatch(ref);
    if (db_.rewrite(ref, shorter_)) db_.watch(ref);
    if (shorter_.size() == 1) db_.propagate_root();
    if (shorter_.size() > 1) db_.share(shorter_, db_.arena[ref].glue);
  }

  /// If the last literal cannot be true while the others are false, the clause does not need it.
  bool try_without_last(Ref ref) {
    assert(trail_.level() == db_.arena[ref].size && shorter_.size() == trail_.level());
    const Lit last = ~trail_.levels.back().decision;
    trail_.backtrack(trail_.level() - 1);
    trail_.decide(last);
    const bool needless = !db_.propagate(ref);
    trail_.backtrack(trail_.level() - 1);
    if (!needless) return false;
    std::erase(shorter_, last);
    shorten(ref);
    return true;
  }

  /// The clause in which falsifying the one at `ref` has ended, and where it is unless it is
  /// binary.
  std::pair<Clause, Ref> last_clause(Ref ref, Ending ending) {
    if (ending.conflict) return {db_.conflict(), db_.conflict_ref};
    if (ending.implied == kNoLit) return {db_.arena[ref].literals(), ref};
    const Reason reason = trail_.of(ending.implied).reason;
    if (!reason.is_binary()) return {db_.arena[reason.ref()].literals(), reason.ref()};
    binary_ = {ending.implied, reason.other()};
    return {binary_, kNoRef};
  }

  bool vivify_clause(Ref ref, Clause literals) {
    StoredClause& clause = db_.arena[ref];
    if (clause.garbage) return false;
    clause.vivified = true;
    assert(literals.size() == clause.size);
    db_.clock.spend(4 + literals.size());
    if (std::ranges::any_of(literals, [&](Lit lit) { return trail_.root_value(lit) == kTrue; }))
      return false;
    const Ending ending = falsify(ref, literals);
    const auto [last, last_ref] = last_clause(ref, ending);
    shorter_.clear();
    if (ending.implied != kNoLit) shorter_.push_back(ending.implied);
    trace_back(last, last_ref, ref);
    const bool follows = ending.conflict || ending.implied != kNoLit;
    if (shorter_.size() < clause.size && subsuming_ == kNoRef) {
      db_.note_antecedents(last, shorter_);
      shorten(ref);
      return true;
    }
    if (!follows) return try_without_last(ref);

    if (ending.conflict) trail_.backtrack(trail_.level() - 1);
    if (subsuming_ != kNoRef && !clause.redundant) db_.make_irredundant(db_.arena[subsuming_]);
    // A redundant clause that only conflicts with the others still propagates sooner than they do.
    if (subsuming_ == kNoRef && (clause.redundant ? ending.conflict : used_redundant_))
      return false;
    ++db_.statistics.vivify_removed_clauses;
    remove(ref);
    return true;
  }

  Database& db_;
  Trail& trail_;
  std::vector<Lit> met_;
  std::vector<Lit> shorter_;
  std::array<Lit, 2> binary_;
  bool used_redundant_ = false;
  Ref subsuming_ = kNoRef;
};

}  // namespace

void vivify(Database& db, Tiers tiers, const Budget& budget, Delay& delay) {
  assert(db.is_clean());
  Vivifier vivifier(db);
  const Steps tenth = budget.left() / 10;
  // What one part leaves goes to the next.
  Steps saved = 0;
  const auto run = [&](Steps share, const auto& wanted) {
    const Budget part(db.clock, saved + share * tenth);
    const bool gained = !db.refuted && vivifier.run(wanted, part.left());
    saved = part.left();
    return gained;
  };
  const auto glue_within = [](uint32_t above, uint32_t most) {
    return [=](const StoredClause& clause) {
      return clause.redundant && clause.glue > above && clause.glue <= most;
    };
  };
  tiers.second = std::max(tiers.first, tiers.second);
  run(3, glue_within(0, tiers.first));
  run(3, glue_within(tiers.first, tiers.second));
  run(1, glue_within(tiers.second, UINT32_MAX));
  if (!delay.skips_turn())
    delay.record(run(3, [](const StoredClause& clause) { return !clause.redundant; }));
}

}  // namespace posse::cdcl
