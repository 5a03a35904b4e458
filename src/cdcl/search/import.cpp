#include "cdcl/search/import.hpp"

#include <algorithm>
#include <cassert>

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

}  // namespace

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

}  // namespace posse::cdcl
