#include "cdcl/state/database.hpp"

#include <algorithm>
#include <cassert>

namespace posse::cdcl {

Var Database::activate(Var id) {
  // A reason has 31 bits for a literal.
  constexpr Var kMostVariables = (Var{1} << 30) - 1;
  if (variables() == kMostVariables) throw std::bad_alloc();
  assert(!names.is_removed(id) && names.inner_of_id(Lit(id, true)) == kNoLit);
  flags.emplace_back();
  trail.grow(variables());
  watches.grow(variables());
  ++statistics.remaining_variables;
  return names.new_inner(id);
}

void Database::remove_variable(Var var, Lit image) {
  assert(is_active(var) && !flags[var].frozen);
  assert(trail.level() == 0);
  assert(image == kNoLit || (image.var() != var && is_active(image.var())));
  flags[var].removed = true;
  ++removed_variables;
  --statistics.remaining_variables;
  names.set_removed(names.id_of_inner(Lit(var, true)).var(),
                    image == kNoLit ? kNoLit : names.id_of_inner(image));
}

void Database::refute() {
  if (!std::exchange(refuted, true)) proof.add({});
}

void Database::note_unit(Lit lit) {
  proof.add({lit});
  share({&lit, 1}, 0);
}

void Database::fix(Lit lit) {
  assert(!flags[lit.var()].removed);
  assert(statistics.remaining_variables > 0);
  trail.push(lit, 0, Reason());
  ++statistics.units;
  --statistics.remaining_variables;
}

void Database::derive_unit(Lit lit) {
  assert(trail[lit] == trail.root_value(lit));
  if (trail[lit] == kTrue || refuted) return;
  note_unit(lit);
  if (trail[lit] == kFalse) return refute();
  fix(lit);
}

uint32_t Database::implied_level(Lit lit, Reason reason) {
  assert(!reason.is_none() && trail[lit] == kOpen);
  uint32_t level = 0;
  if (reason.is_binary()) {
    level = trail.level_of(reason.other());
  } else if (trail.level() > 0) {
    for (const Lit other : arena[reason.ref()]) {
      assert(other == lit || trail[other] == kFalse);
      if (other != lit) level = std::max(level, trail.level_of(other));
    }
  }
  if (level > 0) return level;
  // Its reason may be deleted, so the proof gets the unit itself.
  note_unit(lit);
  ++statistics.units;
  --statistics.remaining_variables;
  return 0;
}

void Database::imply(Lit lit, Reason reason) {
  assert(!flags[lit.var()].removed);
  trail.push(lit, implied_level(lit, reason), reason);
}

void Database::note_added(Clause clause) {
  for (const Lit lit : clause) flags[lit.var()].subsume = flags[lit.var()].factor = true;
}

void Database::note_lost(Clause clause) {
  for (const Lit lit : clause) flags[lit.var()].eliminate = true;
}

void Database::add_binary(Lit first, Lit second) {
  assert(first.var() != second.var());
  assert(!flags[first.var()].removed && !flags[second.var()].removed);
  watches.add_binary(first, second);
  watches.add_binary(second, first);
  ++binary_clauses;
  note_added(std::array{first, second});
  clock.count(4);
}

Ref Database::store(Clause clause, Keeping keeping, bool logged) {
  assert(std::ranges::none_of(clause, [&](Lit lit) { return flags[lit.var()].removed; }));
  const Ref ref = arena.add(clause);
  StoredClause& stored = arena[ref];
  stored.redundant = keeping.redundant;
  stored.glue = std::min(keeping.glue, StoredClause::kHighestGlue);
  stored.used = keeping.redundant ? StoredClause::kJustUsed : 0;
  stored.logged = logged;
  ++(keeping.redundant ? redundant_clauses : irredundant_clauses);
  if (!keeping.redundant) note_added(clause);
  clock.count(1 + clause.size() / 8);
  return ref;
}

void Database::watch(Ref ref) {
  const StoredClause& clause = arena[ref];
  assert(!clause.garbage && clause[0].var() != clause[1].var());
  watches.add_watch(clause[0], {clause[1], ref});
  watches.add_watch(clause[1], {clause[0], ref});
  clock.count(2);
}

void Database::unwatch(Ref ref) {
  assert(!arena[ref].garbage);
  for (const Lit lit : arena[ref].literals().first(2)) {
    clock.count(2 + watches.watches(lit).size() / 16);
    watches.remove_watch(lit, ref);
  }
}

void Database::discard(StoredClause& clause) {
  assert(!clause.garbage);
  assert((clause.redundant ? redundant_clauses : irredundant_clauses) > 0);
  clause.garbage = true;
  --(clause.redundant ? redundant_clauses : irredundant_clauses);
  if (!clause.redundant) note_lost(clause.literals());
}

void Database::make_irredundant(StoredClause& clause) {
  if (!clause.redundant) return;
  assert(!clause.garbage && redundant_clauses > 0);
  clause.redundant = false;
  --redundant_clauses;
  ++irredundant_clauses;
  note_added(clause.literals());
}

bool Database::rewrite(Ref ref, Clause shorter) {
  StoredClause& clause = arena[ref];
  assert(shorter.size() <= clause.size);
  assert(!clause.garbage && shorter.data() != clause.begin());
  if (shorter.size() <= 2) {
    discard(clause);
    if (shorter.empty()) refute();
    if (shorter.size() == 1) derive_unit(shorter[0]);
    if (shorter.size() == 2) {
      proof.add(shorter);
      add_binary(shorter[0], shorter[1]);
    }
    return false;
  }
  proof.add(shorter);
  if (clause.logged) proof.remove(clause.literals());
  clause.logged = true;
  if (!clause.redundant) note_lost(clause.literals());
  note_added(shorter);
  std::ranges::copy(shorter, clause.begin());
  arena.truncate(ref, static_cast<uint32_t>(shorter.size()));
  clause.glue = std::min<uint32_t>(clause.glue, clause.size - 1);
  return true;
}

void Database::share(Clause clause, uint32_t glue) {
  assert(!clause.empty());
  if (clause.size() > callbacks_.longest_wanted()) return;
  shared_.clear();
  for (const Lit lit : clause) {
    shared_.push_back(names.user_of_id(names.id_of_inner(lit)));
    if (shared_.back() == kNoLit) return;
  }
  callbacks_.learned(shared_, glue);
}

bool Database::propagate_root() {
  assert(trail.level() == 0);
  if (!refuted && !propagate()) refute();
  return !refuted;
}

}  // namespace posse::cdcl
