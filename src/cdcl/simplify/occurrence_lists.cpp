#include "cdcl/simplify/occurrence_lists.hpp"

#include <algorithm>
#include <cassert>

#include "base/prefetch.hpp"

namespace posse::cdcl {

OccurrenceLists::OccurrenceLists(Database& db)
    : db_(db), counts_(db.variables()), propagated_(db.trail.propagated) {
  db.watches.drop_entries(db.clock);
  std::vector<uint32_t> longs(2 * size_t{db.variables()});
  db.for_each_irredundant([&](Ref /*ref*/, const StoredClause& clause) {
    for (const Lit lit : clause) ++longs[lit.index()];
  });
  db.watches.repack(db.clock, {}, longs);
  db.for_each_irredundant([&](Ref ref, const StoredClause& clause) {
    for (const Lit lit : clause) db.watches.add_occurrence(lit, ref);
    db.clock.count(clause.size / 2);
  });
  for (uint32_t index = 0; index < longs.size(); ++index) {
    const Lit lit = Lit::from_index(index);
    counts_[lit] = longs[index] + static_cast<uint32_t>(db.watches.binaries(lit).size());
  }
}

void OccurrenceLists::gather(Lit lit, ClauseList& clauses) {
  const Trail& trail = db_.trail;
  assert(db_.is_active(lit.var()));
  clauses.clear();
  for (const Ref ref : db_.watches.occurrences(lit)) prefetch(&db_.arena[ref]);
  db_.watches.filter_binaries(lit, [&](Lit other) { return !db_.flags[other.var()].removed; });
  for (const Lit other : db_.watches.binaries(lit)) {
    if (trail[other] == kTrue) continue;
    if (trail[other] == kOpen) clauses.literals.push_back(other);
    clauses.close();
  }
  db_.watches.filter_entries<Ref>(lit, [&](Ref ref) {
    const StoredClause& clause = db_.arena[ref];
    if (clause.garbage) return false;
    assert(!clause.redundant && std::ranges::find(clause, lit) != clause.end());
    if (std::ranges::any_of(clause, [&](Lit other) { return trail[other] == kTrue; })) return true;
    for (const Lit other : clause) {
      if (other != lit && trail[other] == kOpen) clauses.literals.push_back(other);
    }
    clauses.close();
    return true;
  });
  db_.clock.spend(6 + 2 * size_t{clauses.size()} + clauses.literals.size() / 3);
}

void OccurrenceLists::add(Clause clause) {
  if (clause.empty()) return db_.refute();
  if (clause.size() == 1) return db_.derive_unit(clause[0]);
  db_.proof.add(clause);
  if (clause.size() == 2) {
    db_.add_binary(clause[0], clause[1]);
  } else {
    const Ref ref = db_.store(clause, {}, true);
    for (const Lit lit : clause) db_.watches.add_occurrence(lit, ref);
  }
  for (const Lit lit : clause) ++counts_[lit];
  db_.clock.spend(2 * clause.size());
}

void OccurrenceLists::drop(StoredClause& clause) {
  if (clause.garbage) return;
  assert(!clause.redundant);
  db_.discard(clause);
  for (const Lit lit : clause) {
    assert(counts_[lit] > 0);
    --counts_[lit];
    touched.push_back(lit.var());
  }
  db_.clock.count(1 + clause.size);
}

void OccurrenceLists::remove_all(Lit lit) {
  for (const Lit other : db_.watches.binaries(lit)) {
    if (db_.flags[other.var()].removed) continue;
    assert(counts_[other] > 0);
    --counts_[other];
    db_.flags[other.var()].eliminate = true;
    touched.push_back(other.var());
  }
  for (const Ref ref : db_.watches.occurrences(lit)) {
    StoredClause& clause = db_.arena[ref];
    if (!clause.garbage) clause.logged = false;
    drop(clause);
  }
}

void OccurrenceLists::propagate_false(Lit lit) {
  assert(db_.trail.root_value(lit) == kFalse);
  const Trail& trail = db_.trail;
  for (const Lit other : db_.watches.binaries(lit)) {
    if (!db_.flags[other.var()].removed) db_.derive_unit(other);
  }
  for (const Ref ref : db_.watches.occurrences(lit)) {
    const StoredClause& clause = db_.arena[ref];
    const auto is_left = [&](Lit other) { return trail[other] != kFalse; };
    db_.clock.spend(3);
    if (clause.garbage) continue;
    const Lit* const left = std::ranges::find_if(clause, is_left);
    if (left == clause.end()) return db_.refute();
    if (std::none_of(left + 1, clause.end(), is_left)) db_.derive_unit(*left);
  }
}

void OccurrenceLists::propagate() {
  while (propagated_ < db_.trail.size && !db_.refuted) {
    const Lit lit = db_.trail.literals[propagated_++];
    remove_all(lit);
    propagate_false(~lit);
  }
}

}  // namespace posse::cdcl
