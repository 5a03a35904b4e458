#include "cdcl/intake.hpp"

#include <algorithm>
#include <cassert>

#include "base/distinct.hpp"
#include "cdcl/state/collect.hpp"
#include "cdcl/trimming.hpp"

namespace posse::cdcl {
namespace {

/// Brings the two best watches to the front: true literals from the lowest level, then open ones,
/// then false ones from the highest level.
void choose_watches(const Trail& trail, std::vector<Lit>& clause) {
  const auto rank = [&](Lit lit) {
    const int64_t level = trail[lit] == kOpen ? 0 : trail.level_of(lit);
    return std::pair(-trail[lit], trail[lit] * level);
  };
  std::ranges::partial_sort(clause, clause.begin() + 2, {}, rank);
}

bool has_binary(Database& db, Lit first, Lit second) {
  if (db.watches.binaries(first).size() > db.watches.binaries(second).size())
    std::swap(first, second);
  const std::span<const Lit> others = db.watches.binaries(first);
  db.clock.count(others.size() / 16);
  return std::ranges::find(others, second) != others.end();
}

/// Adds a redundant clause at any decision level, and undoes no more of the trail than the clause
/// contradicts. It is in the proof, as the solver's own copy if `logged`. It is not empty, and has
/// no literal with a root value.
void attach_import(Database& db, Heuristics& heuristics, std::vector<Lit>& clause, uint32_t glue,
                   bool logged) {
  Trail& trail = db.trail;
  assert(!clause.empty() && !db.refuted);
  assert(std::ranges::all_of(clause, [&](Lit lit) { return trail.root_value(lit) == kOpen; }));
  if (clause.size() == 1) {
    if (trail[clause[0]] != kOpen) heuristics.backtrack(trail.level_of(clause[0]) - 1);
    ++db.statistics.used_imports;
    return db.fix(clause[0]);
  }
  if (clause.size() == 2 && has_binary(db, clause[0], clause[1])) return;
  choose_watches(trail, clause);
  if (trail[clause[0]] == kFalse) heuristics.backtrack(trail.level_of(clause[0]) - 1);

  assert(trail[clause[0]] != kFalse);
  assert(trail[clause[1]] != kFalse || trail.falsifies(Clause(clause).subspan(1)));
  const bool propagates = trail[clause[0]] == kOpen && trail[clause[1]] == kFalse;
  db.statistics.used_imports += propagates ? 1 : 0;
  Reason reason = Reason::binary(clause[1]);
  if (clause.size() == 2) {
    db.add_binary(clause[0], clause[1]);
    if (!propagates) db.unused_binaries.add(clause[0], clause[1]);
  } else {
    const Ref ref = db.store(clause, {.redundant = true, .glue = glue}, logged);
    db.arena[ref].unused_import = !propagates;
    db.watch(ref);
    reason = Reason::clause(ref);
  }
  if (propagates) db.imply(clause[0], reason);
}

}  // namespace

void Intake::translate(Clause clause, std::vector<Lit>& ids) {
  ids.clear();
  bool has_removed = false;
  for (const Lit lit : clause) {
    if (db_.names.id_of_user(lit) == kNoLit) db_.activate(db_.names.new_id(lit.var()));
    ids.push_back(db_.names.id_of_user(lit));
    has_removed |= db_.names.is_removed(ids.back().var());
  }
  if (has_removed) restore(ids);
  assert(std::ranges::none_of(ids, [&](Lit id) { return db_.names.is_removed(id.var()); }));
  db_.clock.spend(4 * clause.size());
}

void Intake::restore(Clause ids) {
  const ClauseList clauses = db_.removed.take(ids, db_.clock);
  std::vector<Var> wanted;
  for (const Clause literals : {ids, Clause(clauses.literals)}) {
    for (const Lit id : literals) {
      if (db_.names.is_removed(id.var())) wanted.push_back(id.var());
    }
  }
  sort_distinct(wanted);
  assert(!wanted.empty());
  for (const Var id : wanted) {
    db_.names.set_restored(id);
    db_.activate(id);
  }
  for (const Clause clause : clauses) store(clause);
  db_.statistics.restored_clauses += clauses.size();
}

bool Intake::load_inner(Clause ids) {
  Trail& trail = db_.trail;
  inner_.clear();
  bool is_true = false;
  for (const Lit id : ids) {
    assert(!db_.names.is_removed(id.var()));
    const Lit lit = db_.names.inner_of_id(id);
    const Value value = lit == kNoLit ? db_.names.fixed_value(id) : trail.root_value(lit);
    assert(lit != kNoLit || value != kOpen);
    is_true |= value == kTrue;
    if (value != kOpen) continue;
    const uint32_t sign = lit.positive() ? 1 : 2;
    const uint32_t before = std::exchange(trail.of(lit).marks, sign);
    if (before == 0) inner_.push_back(lit);
    is_true |= before != 0 && before != sign;
  }
  for (const Lit lit : inner_) trail.of(lit).marks = 0;
  return !is_true;
}

void Intake::store(Clause ids, Keeping keeping) {
  if (!unwatched_) {
    heuristics_.grow(phase_, true);
    heuristics_.backtrack(0);
    unwatched_ = db_.arena.end();
    given_literals_ = 0;
  }
  assert(db_.trail.level() == 0);
  given_literals_ += ids.size();
  if (db_.refuted || !load_inner(ids)) return;
  if (inner_.empty()) return db_.refute();
  const bool shortened = inner_.size() < ids.size();
  if (shortened) db_.proof.add(inner_);
  if (inner_.size() == 1)
    db_.fix(inner_[0]);
  else if (inner_.size() == 2)
    binaries_.push_back({inner_[0], inner_[1]});
  else
    db_.store(inner_, keeping, shortened);
}

void Intake::add(Clause clause) {
  translate(clause, ids_);
  add_ids(ids_);
}

void Intake::add_trimmed(const Formula& formula) {
  Names& names = db_.names;
  assert(names.ids() == 0);
  const Trimming trimming = trim(formula, db_.clock);
  for (uint32_t index = 0; index < formula.size(); ++index) {
    if (!trimming.is_removed[index]) add(formula[index]);
  }
  const auto id_of = [&](Lit lit) {
    if (names.id_of_user(lit) == kNoLit) {
      names.set_removed(names.new_id(lit.var()), kNoLit);
      ++db_.statistics.trimmed_variables;
    }
    return names.id_of_user(lit);
  };
  for (const auto [index, witness] : trimming.removals) {
    ids_.assign(1, id_of(witness));
    assert(names.is_removed(ids_[0].var()));
    for (const Lit lit : formula[index]) {
      if (lit != witness) ids_.push_back(id_of(lit));
    }
    if (Audit* audit = db_.proof.audit()) audit->given(ids_);
    db_.removed.push(ids_);
    db_.clock.spend(2 * ids_.size());
  }
}

void Intake::expect(std::span<const Lit> literals) {
  if (db_.names.ids() == 0) return;
  ids_.clear();
  for (const Lit lit : literals) {
    const Lit id = db_.names.id_of_user(lit);
    if (id != kNoLit && db_.names.is_removed(id.var())) ids_.push_back(id);
  }
  db_.clock.spend(literals.size());
  if (!ids_.empty()) restore(ids_);
}

void Intake::add_ids(Clause ids, Keeping keeping) {
  if (Audit* audit = db_.proof.audit()) audit->given(ids);
  store(ids, keeping);
}

std::vector<Lit> Intake::freeze(std::span<const Lit> assumptions) {
  std::vector<Lit> ids;
  translate(assumptions, ids);
  for (const Lit id : ids) {
    if (const Lit lit = db_.names.inner_of_id(id); lit != kNoLit)
      db_.flags[lit.var()].frozen = true;
  }
  return ids;
}

void Intake::finish() {
  heuristics_.grow(phase_, true);
  assert(unwatched_ || binaries_.empty());
  if (!unwatched_) return;
  const Ref first = *std::exchange(unwatched_, std::nullopt);
  assert(db_.trail.level() == 0 && first <= db_.arena.end());
  // A pass over the whole formula must be paid for by the new clauses.
  const uint64_t formula_size = db_.variables() + db_.binary_clauses;
  // Lists that grow clause by clause would leave many holes.
  if (4 * binaries_.size() > formula_size) {
    std::vector<uint32_t> counts(2 * size_t{db_.variables()});
    for (const auto& [one, other] : binaries_) ++counts[one.index()], ++counts[other.index()];
    db_.watches.repack(db_.clock, counts);
  }
  for (const auto& [one, other] : binaries_) {
    db_.add_binary(one, other);
    db_.clock.spend(0);
  }
  binaries_ = {};
  if (db_.refuted) return;
  if (first == 0 && 4 * given_literals_ >= formula_size) return collect_all(db_);
  db_.arena.for_each([&](Ref ref, const StoredClause& /*clause*/) { db_.watch(ref); }, first);
}

bool Intake::import(Clause clause, uint32_t glue) {
  assert(!unwatched_);
  const Names& names = db_.names;
  db_.clock.spend(10 + 3 * clause.size());
  ids_.clear();
  for (const Lit lit : clause) ids_.push_back(names.id_of_user(lit));
  if (db_.refuted || std::ranges::find(ids_, kNoLit) != ids_.end()) return false;
  if (Audit* audit = db_.proof.audit()) audit->given(ids_);
  bool changed = false;
  for (Lit& id : ids_) {
    for (; names.is_removed(id.var()); changed = true) {
      id = names.replacement(id);
      if (id == kNoLit) return false;
    }
  }
  if (!load_inner(ids_)) return false;
  if (inner_.empty()) {
    db_.refute();
    return true;
  }
  changed |= inner_.size() < ids_.size();
  if (changed) db_.proof.add(inner_);
  attach_import(db_, heuristics_, inner_, std::min<uint32_t>(glue, inner_.size() - 1), changed);
  return true;
}

}  // namespace posse::cdcl
