#include "cdcl/state/collect.hpp"

#include <cassert>
#include <cstring>

namespace posse::cdcl {
namespace {

/// Moves the clauses from `first` on together, and drops the garbage among them.
void close_gaps(Database& db, Ref first) {
  assert(db.trail.level() == 0 && first <= db.arena.end());
  Arena& arena = db.arena;
  Ref to = first;
  db.first_redundant = kNoRef;
  for (Ref ref = first, next = first; ref < arena.end(); ref = next) {
    next = arena.next(ref);
    const StoredClause& clause = arena[ref];
    assert(to <= ref);
    const uint32_t words = StoredClause::kWords + clause.size;
    db.clock.spend(1 + words / 16);
    if (clause.garbage) {
      if (clause.logged) db.proof.remove(clause.literals());
      continue;
    }
    if (clause.redundant) db.first_redundant = std::min(db.first_redundant, to);
    std::memmove(arena.words() + to, arena.words() + ref, words * sizeof(uint32_t));
    to += words;
  }
  arena.cut(to);
  db.first_redundant = std::min(db.first_redundant, to);
}

/// Moves the redundant clauses behind the irredundant ones.
void separate(Database& db) {
  Arena& arena = db.arena;
  Buffer<uint32_t> redundant;
  Ref to = db.first_redundant;
  for (Ref ref = to, next = to; ref < arena.end(); ref = next) {
    next = arena.next(ref);
    assert(!arena[ref].garbage);
    const size_t bytes = (next - ref) * sizeof(uint32_t);
    db.clock.spend(1 + bytes / 64);
    if (arena[ref].redundant) {
      redundant.resize(redundant.size() + (next - ref));
      std::memcpy(redundant.end() - (next - ref), arena.words() + ref, bytes);
    } else {
      std::memmove(arena.words() + to, arena.words() + ref, bytes);
      to += next - ref;
    }
  }
  assert(to + redundant.size() == arena.end());
  std::ranges::copy(redundant, arena.words() + to);
  db.first_redundant = to;
}

void clean_long_clauses(Database& db) {
  std::vector<Lit> open;
  db.arena.for_each([&](Ref ref, StoredClause& clause) {
    db.clock.spend(1 + clause.size / 8);
    if (db.refuted) return;
    assert(!clause.redundant || ref >= db.first_redundant);
    bool is_void = false;
    bool has_false = false;
    for (const Lit lit : clause) {
      assert(clause.redundant || !db.flags[lit.var()].removed);
      is_void |= db.trail[lit] == kTrue || (clause.redundant && db.flags[lit.var()].removed);
      has_false |= db.trail[lit] == kFalse;
    }
    if (is_void) return db.discard(clause);
    if (!has_false) return;
    open.clear();
    std::ranges::copy_if(clause, std::back_inserter(open),
                         [&](Lit lit) { return db.trail[lit] == kOpen; });
    db.rewrite(ref, open);
  });
}

void clean_binary_clauses(Database& db) {
  const auto is_void = [&](Lit lit) {
    return db.trail[lit] == kTrue || db.flags[lit.var()].removed;
  };
  uint64_t halves = 0;
  for (uint32_t index = 0; index < 2 * db.variables(); ++index) {
    const Lit lit = Lit::from_index(index);
    const bool all = is_void(lit);
    db.clock.spend(1 + db.watches.binaries(lit).size() / 2);
    if (db.watches.filter_binaries(lit, [&](Lit other) { return !all && !is_void(other); }) > 0)
      db.flags[lit.var()].eliminate = true;
    halves += db.watches.binaries(lit).size();
  }
  assert(halves % 2 == 0 && halves / 2 <= db.binary_clauses);
  db.binary_clauses = halves / 2;
}

/// The lists must have no entries.
void watch_all(Database& db) {
  std::vector<uint32_t> words(2 * size_t{db.variables()});
  db.arena.for_each([&](Ref /*ref*/, const StoredClause& clause) {
    assert(db.watches.watches(clause[0]).empty() && db.watches.watches(clause[1]).empty());
    words[clause[0].index()] += Watches::kWatchWords;
    words[clause[1].index()] += Watches::kWatchWords;
    db.clock.spend(1);
  });
  db.watches.repack(db.clock, {}, words);
  db.arena.for_each([&](Ref ref, const StoredClause& /*clause*/) {
    db.watch(ref);
    db.clock.spend(0);
  });
}

void measure_footprint(Database& db) {
  constexpr size_t kBytesPerVariable = 48;
  db.clock.set_footprint(db.arena.bytes() + db.watches.bytes() +
                         kBytesPerVariable * db.variables());
}

}  // namespace

void collect_redundant(Database& db) {
  assert(db.trail.level() == 0 && db.trail.propagated == db.trail.size);
  assert(db.cleaned_units == db.trail.size);
  const Ref first = db.first_redundant;
  for (uint32_t index = 0; index < 2 * db.variables(); ++index) {
    const Lit lit = Lit::from_index(index);
    db.clock.spend(1 + db.watches.watches(lit).size() / 4);
    db.watches.filter_entries<Watch>(lit, [&](Watch watch) { return watch.ref < first; });
  }
  close_gaps(db, first);
  db.arena.for_each(
      [&](Ref ref, const StoredClause& /*clause*/) {
        db.watch(ref);
        db.clock.spend(1);
      },
      first);
  if (db.watches.fragmented()) db.watches.repack(db.clock);
  measure_footprint(db);
}

void collect_all(Database& db) {
  assert(db.trail.level() == 0);
  do {
    db.cleaned_units = db.trail.size;
    db.watches.drop_entries(db.clock);
    clean_long_clauses(db);
    if (db.refuted) return;
    clean_binary_clauses(db);
    close_gaps(db, 0);
    separate(db);
    db.arena.trim();
    watch_all(db);
    measure_footprint(db);
    // A false literal keeps its binary clauses until it is propagated.
    if (db.trail.propagated < db.trail.size) db.cleaned_units = db.trail.propagated;
    if (!db.propagate_root()) return;
  } while (db.cleaned_units < db.trail.size);
  assert(db.trail.size + db.removed_variables + db.active() == db.variables());
}

bool clean(Database& db) {
  if (db.propagate_root() && db.cleaned_units < db.trail.size) collect_all(db);
  return !db.refuted;
}

Renumbering compact(Database& db) {
  assert(db.is_clean());
  ++db.statistics.compactions;
  Renumbering renumbering(db.variables(), [&](Var var) { return db.is_active(var); });
  assert(!db.refuted && renumbering.size() == db.active());
  db.watches.drop_entries(db.clock);
  close_gaps(db, 0);
  db.arena.for_each([&](Ref /*ref*/, StoredClause& clause) {
    for (Lit& lit : clause) lit = renumbering(lit);
    db.clock.spend(1 + clause.size / 2);
  });
  assert(db.trail.propagated == db.trail.size);
  db.watches.renumber(renumbering);
  db.names.renumber(renumbering, db.trail);
  db.proof.note_renumbering();
  renumbering.apply(db.flags);
  db.unused_binaries.clear();
  db.trail = Trail();
  db.trail.grow(renumbering.size());
  db.cleaned_units = db.removed_variables = 0;
  watch_all(db);
  measure_footprint(db);
  return renumbering;
}

}  // namespace posse::cdcl
