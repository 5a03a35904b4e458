#include "cdcl/saving.hpp"

#include <numeric>

#include "base/prefetch.hpp"

namespace posse::cdcl {
namespace {

uint32_t as_bits(std::initializer_list<bool> flags) {
  uint32_t bits = 0;
  uint32_t place = 0;
  for (const bool flag : flags) bits |= (flag ? 1U : 0U) << place++;
  return bits;
}

bool has_bit(uint32_t bits, uint32_t place) { return (bits >> place & 1) != 0; }

static_assert(Snapshot::Merit::kHighestGlue >= StoredClause::kHighestGlue &&
              Snapshot::Merit::kJustUsed == StoredClause::kJustUsed);

/// Empties `items`. The next snapshot may be a little larger, and should fit too.
template <class T>
void make_room(std::vector<T>& items, size_t count) {
  if (items.capacity() < count) items = std::vector<T>();
  items.clear();
  if (items.capacity() < count) items.reserve(count + count / 8);
}

void make_room(ClauseList& list, size_t literals, size_t clauses) {
  make_room(list.literals, literals);
  make_room(list.starts, clauses + 1);
  list.starts.push_back(0);
}

class Saving {
 public:
  Saving(Database& db, Var user_variables, SnapshotMemory& memory,
         const std::function<void()>& pause)
      : db_(db),
        arrays_(memory.take()),
        pause_(pause),
        numbers_(db.names.ids()),
        outer_(db.variables()) {
    std::vector<Var> added;
    for (Var id = 0; id < numbers_.size(); ++id) {
      const Lit user = db.names.user_of_id(Lit(id, true));
      assert(user == kNoLit || user.var() < user_variables);
      numbers_[id] = user == kNoLit ? user_variables + static_cast<Var>(added.size()) : user.var();
      if (user == kNoLit) added.push_back(db.proof.tracer_number(id));
    }
    snapshot_.user_variables = user_variables;
    snapshot_.added = ConstArray(std::move(added));
    for (uint32_t index = 0; index < 2 * db.variables(); ++index) {
      const Lit lit = Lit::from_index(index);
      const bool is_void = db.trail.root_value(lit) == kTrue || db.flags[lit.var()].removed;
      outer_[lit] = is_void ? kNoLit : of_id(db.names.id_of_inner(lit));
    }
  }

  Snapshot run(const Heuristics& heuristics) && {
    save_active(heuristics);
    save_inactive();
    save_clauses();
    save_removed();
    return std::move(snapshot_);
  }

 private:
  Lit of_id(Lit id) const { return {numbers_[id.var()], id.positive()}; }

  Formula view_of(const ClauseList& list) const {
    return {snapshot_.variables(), list.literals, list.starts, arrays_};
  }

  void count_item() {
    constexpr uint64_t kItemsBetweenPauses = 1 << 17;
    if (++items_ % kItemsBetweenPauses == 0 && pause_) pause_();
  }

  void save_active(const Heuristics& heuristics) {
    const Phases& phases = heuristics.phases;
    std::vector<Snapshot::Active>& active = arrays_->active;
    make_room(active, db_.active());
    for (Var var = 0; var < db_.variables(); ++var) {
      if (!db_.is_active(var)) continue;
      const Lit lit(var, true);
      const Value value = db_.trail[lit];
      const bool latest = value == kOpen ? phases.saved[var] != 0 : value == kTrue;
      const VariableFlags flags = db_.flags[var];
      active.push_back(
          {.var = outer_[lit].var(),
           .stamp = heuristics.stamp(var),
           .phases = as_bits({latest, phases.target[var] != 0, phases.best[var] != 0}),
           .due =
               as_bits({flags.eliminate, flags.subsume, flags.factor, flags.sweep, flags.backbone}),
           .score = std::min(heuristics.relative_score(var), Snapshot::Active::kHighestScore)});
      count_item();
    }
    snapshot_.active = {active, arrays_};
  }

  void save_inactive() {
    const Names& names = db_.names;
    std::vector<Lit> fixed;
    std::vector<Snapshot::Replacement> replacements;
    for (Var var = 0; var < names.ids(); ++var) {
      Lit id(var, true);
      if (names.is_removed(var)) {
        while (id != kNoLit && names.is_removed(id.var())) id = names.replacement(id);
        if (id != kNoLit) replacements.push_back({numbers_[var], of_id(id)});
        continue;
      }
      const Lit inner = names.inner_of_id(id);
      const Value value = inner == kNoLit ? names.fixed_value(id) : db_.trail.root_value(inner);
      if (value != kOpen) fixed.push_back(of_id(id).negated_if(value == kFalse));
    }
    snapshot_.fixed = ConstArray(std::move(fixed));
    snapshot_.replacements = ConstArray(std::move(replacements));
  }

  /// False literals stay, so that the clause is the one that the proof has.
  bool save_clause(Clause clause, ClauseList& list) {
    count_item();
    for (const Lit lit : clause) {
      if (outer_[lit] == kNoLit) {
        list.literals.resize(list.starts.back());
        return false;
      }
      list.literals.push_back(outer_[lit]);
    }
    list.close();
    return true;
  }

  void save_clauses() {
    // Lists that grew by doubling would touch twice the memory.
    std::array<size_t, 2> literals{2 * db_.binary_clauses, 0};
    std::array<size_t, 2> clauses{db_.binary_clauses, 0};
    db_.arena.for_each([&](Ref /*ref*/, const StoredClause& clause) {
      literals[clause.redundant] += clause.size;
      ++clauses[clause.redundant];
    });
    std::array<ClauseList, 2>& lists = arrays_->clauses;
    for (size_t i = 0; i < lists.size(); ++i) make_room(lists[i], literals[i], clauses[i]);
    for (uint32_t index = 0; index < 2 * db_.variables(); ++index) {
      const Lit lit = Lit::from_index(index);
      for (const Lit other : db_.watches.binaries(lit)) {
        if (lit < other) save_clause(std::array{lit, other}, lists[0]);
      }
    }
    std::vector<Snapshot::Merit> merits;
    // The literals of a large formula miss the cache, so they are asked for some clauses ahead.
    constexpr Ref kWordsAhead = 128;
    Ref ahead = 0;
    db_.arena.for_each([&](Ref ref, const StoredClause& clause) {
      for (; ahead < std::min(ref + kWordsAhead, db_.arena.end()); ahead = db_.arena.next(ahead)) {
        for (const Lit lit : db_.arena[ahead]) prefetch(&outer_[lit]);
      }
      if (save_clause(clause.literals(), lists[clause.redundant]) && clause.redundant)
        merits.push_back({clause.glue, clause.used});
    });
    snapshot_.irredundant = view_of(lists[0]);
    snapshot_.learned = view_of(lists[1]);
    snapshot_.merits = ConstArray(std::move(merits));
  }

  void save_removed() {
    ClauseList& removed = arrays_->removed;
    make_room(removed, db_.removed.literals(), 0);
    db_.removed.for_each([&](Clause clause) {
      for (const Lit id : clause) removed.literals.push_back(of_id(id));
      removed.close();
      count_item();
    });
    snapshot_.removed = view_of(removed);
  }

  Database& db_;
  std::shared_ptr<SnapshotMemory::Arrays> arrays_;
  const std::function<void()>& pause_;
  uint64_t items_ = 0;
  std::vector<Var> numbers_;  // by id
  /// By inner literal: that of the snapshot, or kNoLit if its clauses are true or gone.
  LitMap<Lit> outer_;
  Snapshot snapshot_;
};

/// The active variables come first, so the i-th of them gets i as its id and its inner number.
class Loading {
 public:
  Loading(const Snapshot& snapshot, Database& db)
      : snapshot_(snapshot), db_(db), ids_(snapshot.variables(), kNoVar) {}

  void name_variables() {
    for (const Snapshot::Active& variable : snapshot_.active) db_.activate(name(variable.var));
    for (const Lit lit : snapshot_.fixed) db_.activate(name(lit.var()));
    for (const Lit lit : snapshot_.removed.literals()) {
      if (ids_[lit.var()] == kNoVar) db_.names.set_removed(name(lit.var()), kNoLit);
    }
    for (const auto& [var, image] : snapshot_.replacements)
      db_.names.set_removed(ids_[var], id_of(image));
  }

  void load_heuristics(Heuristics& heuristics) const {
    const ConstArray<Snapshot::Active>& active = snapshot_.active;
    std::vector<Var> order(db_.variables());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {},
                             [&](Var var) { return var < active.size() ? active[var].stamp : 0; });
    std::vector<double> scores(db_.variables());
    for (Var var = 0; var < active.size(); ++var) scores[var] = active[var].score;
    heuristics.restore(order, scores);
    Phases& phases = heuristics.phases;
    for (Var var = 0; var < active.size(); ++var) {
      phases.saved[var] = has_bit(active[var].phases, 0) ? 1 : 0;
      phases.target[var] = has_bit(active[var].phases, 1) ? 1 : 0;
      phases.best[var] = has_bit(active[var].phases, 2) ? 1 : 0;
    }
  }

  void load_clauses(const Formula& formula, Intake& intake) {
    for (const Lit& lit : snapshot_.fixed) intake.add_ids(in_ids({&lit, 1}));
    for (const Clause clause : snapshot_.irredundant) intake.add_ids(in_ids(clause));
    if (snapshot_.needs_formula) {
      for (const Clause clause : formula) intake.add(clause);
    }
    for (uint32_t i = 0; i < snapshot_.learned.size(); ++i) {
      const Snapshot::Merit merit = snapshot_.merits[i];
      const Ref ref = db_.arena.end();
      intake.add_ids(in_ids(snapshot_.learned[i]), {.redundant = true, .glue = merit.glue});
      if (ref == db_.arena.end()) continue;
      db_.arena[ref].used = merit.used;
      // A snapshot has only the last use.
      db_.arena[ref].activity = StoredClause::kUse >> (StoredClause::kJustUsed - merit.used);
    }
    for (const Clause clause : snapshot_.removed) {
      db_.removed.push(in_ids(clause));
      if (Audit* audit = db_.proof.audit()) audit->given(clause_);
    }
    intake.finish();
  }

  /// Last, since adding clauses makes every variable due.
  void load_flags() {
    for (Var var = 0; var < snapshot_.active.size(); ++var) {
      const uint32_t due = snapshot_.active[var].due;
      db_.flags[var] = {.eliminate = has_bit(due, 0),
                        .subsume = has_bit(due, 1),
                        .factor = has_bit(due, 2),
                        .sweep = has_bit(due, 3),
                        .backbone = has_bit(due, 4)};
    }
  }

 private:
  Var name(Var var) {
    const bool is_added = var >= snapshot_.user_variables;
    const Var id = ids_[var] = db_.names.new_id(is_added ? kNoVar : var);
    if (is_added) db_.proof.set_tracer_number(id, snapshot_.added[var - snapshot_.user_variables]);
    db_.clock.spend(4);
    return id;
  }

  Lit id_of(Lit lit) const { return {ids_[lit.var()], lit.positive()}; }
  /// Valid until the next call.
  Clause in_ids(Clause clause) {
    clause_.clear();
    for (const Lit lit : clause) clause_.push_back(id_of(lit));
    db_.clock.spend(4 * clause.size());
    return clause_;
  }

  const Snapshot& snapshot_;
  Database& db_;
  std::vector<Var> ids_;  // by the snapshot's number
  std::vector<Lit> clause_;
};

}  // namespace

Snapshot save_formula(Database& db, const Heuristics& heuristics, Var user_variables,
                      SnapshotMemory& memory, const std::function<void()>& pause) {
  assert(!db.refuted);
  return Saving(db, user_variables, memory, pause).run(heuristics);
}

void load_formula(const Snapshot& snapshot, const Formula& formula, Database& db,
                  Heuristics& heuristics, Intake& intake) {
  assert(db.names.ids() == 0 && !snapshot.flaw());
  Loading loading(snapshot, db);
  loading.name_variables();
  intake.finish();
  loading.load_heuristics(heuristics);
  loading.load_clauses(formula, intake);
  loading.load_flags();
}

}  // namespace posse::cdcl
