// Unit propagation over two watched literals, where the solver spends most of its time.
//
// Whether a watch's blocker is true cannot be predicted, and neither can the address of its clause.
// So a list is read in two passes. The first has no branch: it keeps the watches whose blocker is
// true, and sets the others aside. The second reads their clauses, which have been on their way
// into the cache meanwhile.
//
// Invariant: if a watched literal is false and has been propagated, the clause has a true literal.
// An import may leave that literal above the false one's level. Backtracking then hides a unit
// clause for a while, but never a false one.

#include "base/prefetch.hpp"
#include "cdcl/state/database.hpp"

#include <algorithm>
#include <cassert>

namespace posse::cdcl {
namespace {

/// A literal from the third on that is not false, searched in a circle from the last one found.
inline Lit* find_replacement(StoredClause& clause, const Value* values) {
  assert(clause.resume >= 2 && clause.resume < clause.size);
  Lit* const first = clause.begin();
  Lit* const middle = first + clause.resume;
  for (Lit *next = middle, *const end = clause.end(); next != end; ++next) {
    if (values[next->index()] >= kOpen) return next;
  }
  for (Lit* next = first + 2; next != middle; ++next) {
    if (values[next->index()] >= kOpen) return next;
  }
  return nullptr;
}

}  // namespace

// NOLINTNEXTLINE(readability-function-cognitive-complexity): one loop, so that all is in registers
bool Database::propagate(Ref ignored) {
  assert(trail.propagated <= trail.size);
  Value* const values = trail.values.data();
  Assigned* const vars = trail.vars.data();
  Lit* const literals = trail.literals.data();
  Watches::List* const lists = watches.lists();
  uint32_t* const words = arena.words();
  uint32_t* pool = watches.pool();
  const uint32_t current = trail.level();
  uint32_t head = trail.propagated;
  uint32_t size = trail.size;
  Steps steps = 0;
  bool consistent = true;

  while (consistent && head < size) {
    const Lit falsified = ~literals[head++];
    assert(values[falsified.index()] == kFalse && !flags[falsified.var()].removed);
    const bool in_order = vars[falsified.var()].level == current && current > 0;
    const auto assign = [&](Lit lit, Reason reason) {
      assert(values[lit.index()] == kOpen && size < variables());
      assert(!flags[lit.var()].removed);
      const uint32_t level = in_order ? current : implied_level(lit, reason);
      values[lit.index()] = kTrue;
      values[(~lit).index()] = kFalse;
      vars[lit.var()] = {level, size, reason, 0};
      literals[size++] = lit;
      prefetch(pool + lists[(~lit).index()].middle);
    };
    Watches::List& list = lists[falsified.index()];
    assert(list.size % Watches::kWatchWords == 0 && list.size <= list.capacity);
    steps += 3 + (list.binaries + list.size) / 16;

    const Lit* const middle = reinterpret_cast<const Lit*>(pool + list.middle);
    for (const Lit *next = middle, *const last = middle - list.binaries; next != last;) {
      const Lit other = *--next;
      const Value value = values[other.index()];
      if (value > kOpen) continue;
      if (value < kOpen) {
        binary_conflict = {other, falsified};
        conflict_ref = kNoRef;
        consistent = false;
        break;
      }
      assign(other, Reason::binary(falsified));
    }
    const uint32_t count = list.size / Watches::kWatchWords;
    if (!consistent || count == 0) continue;

    if (count > visits_.size()) visits_.resize(2 * size_t{count});
    Watch* kept = reinterpret_cast<Watch*>(pool + list.middle);
    Watch* visit = visits_.data();
    Watch* visits_end = visit;
    for (const Watch *next = kept, *const end = kept + count; next != end; ++next) {
      const Watch watch = *next;
      const bool blocked = values[watch.blocker.index()] > kOpen;
      *kept = *visits_end = watch;
      kept += blocked;
      visits_end += !blocked;
    }
    for (const Watch* next = visit; next != visits_end; ++next) prefetch(words + next->ref + 2);
    steps += 2 * static_cast<Steps>(visits_end - visit);

    while (visit != visits_end) {
      const Ref ref = visit++->ref;
      auto& clause = *reinterpret_cast<StoredClause*>(words + ref);
      assert(ref < arena.end() && !clause.garbage);
      assert(clause[0] == falsified || clause[1] == falsified);
      const Lit other = Lit::from_index(clause[0].index() ^ clause[1].index() ^ falsified.index());
      const Value other_value = values[other.index()];
      if (other_value > kOpen) {
        *kept++ = {other, ref};
        continue;
      }
      if (Lit* const found = find_replacement(clause, values)) {
        const Lit replacement = *found;
        assert(replacement.var() != other.var() && replacement.var() != falsified.var());
        clause.resume = static_cast<uint32_t>(found - clause.begin());
        clause[0] = other;
        clause[1] = replacement;
        *found = falsified;
        Watches::List& target = lists[replacement.index()];
        if (target.size + Watches::kWatchWords > target.capacity) [[unlikely]] {
          const ptrdiff_t offset = reinterpret_cast<uint32_t*>(kept) - pool;
          watches.enlarge(replacement);
          pool = watches.pool();
          kept = reinterpret_cast<Watch*>(pool + offset);
        }
        *reinterpret_cast<Watch*>(pool + target.middle + target.size) = {other, ref};
        target.size += Watches::kWatchWords;
        continue;
      }
      *kept++ = {other, ref};
      steps += clause.size / 8;
      assert(std::all_of(clause.begin() + 2, clause.end(),
                         [&](Lit lit) { return trail[lit] == kFalse; }));
      if (ref == ignored) continue;
      if (clause.unused_import) [[unlikely]] {
        clause.unused_import = false;
        ++statistics.used_imports;
      }
      if (other_value == kOpen) {
        assign(other, Reason::clause(ref));
        continue;
      }
      conflict_ref = ref;
      consistent = false;
      kept = std::copy(visit, visits_end, kept);
      break;
    }
    list.size = static_cast<uint32_t>(reinterpret_cast<uint32_t*>(kept) - pool) - list.middle;
  }

  statistics.propagations += head - trail.propagated;
  trail.propagated = head;
  trail.size = size;
  clock.spend(steps);
  return consistent;
}

}  // namespace posse::cdcl
