// Drops learned clauses, which keeps propagation fast. The tiers (state/tiers.hpp) protect the
// clauses in use, and of the others those with the most glue go.

#include "cdcl/search/techniques.hpp"

#include <cassert>

#include "base/radix_sort.hpp"
#include "cdcl/state/collect.hpp"
#include "cdcl/state/pacing.hpp"

namespace posse::cdcl {
namespace {

bool is_protected(const StoredClause& clause, Tiers tiers) {
  if (clause.glue <= tiers.first) return clause.used > 0;
  return clause.glue <= tiers.second && clause.used >= StoredClause::kJustUsed - 1;
}

/// Lower for a clause that should go sooner.
uint32_t worth(const StoredClause& clause, bool protect) {
  constexpr uint32_t kMost = (1 << 15) - 1;
  const uint32_t glue = std::min<uint32_t>(clause.glue, kMost);
  return (protect ? 1U << 30 : 0) | (kMost - glue) << 15 | (kMost - std::min(clause.size, kMost));
}

}  // namespace

void reduce(Database& db, Tiers tiers, uint64_t run, size_t most_words) {
  ++db.statistics.reductions;
  assert(db.trail.level() == 0);
  assert(run > 0 && tiers.first <= tiers.second);
  std::vector<uint64_t> ranked;
  size_t unprotected = 0;
  size_t words = 0;
  db.arena.for_each(
      [&](Ref ref, StoredClause& clause) {
        db.clock.spend(3);
        if (!clause.redundant) return;
        const bool protect = is_protected(clause, tiers);
        if (clause.used > 0) --clause.used;
        ranked.push_back(keyed(worth(clause, protect), ref));
        unprotected += protect ? 0 : 1;
        words += StoredClause::kWords + clause.size;
      },
      db.first_redundant);
  assert(ranked.size() == db.redundant_clauses);
  std::vector<uint64_t> spare;
  sort_by_upper_half(ranked, spare);

  // Half at first, and up to nine tenths in a long run.
  const double share = 0.9 - 0.4 / slow_growth(run);
  const auto usual = static_cast<size_t>(share * static_cast<double>(unprotected));
  for (size_t i = 0; i < ranked.size() && (i < usual || words > most_words); ++i) {
    StoredClause& clause = db.arena[static_cast<Ref>(ranked[i])];
    assert(clause.redundant && words >= StoredClause::kWords + clause.size);
    words -= StoredClause::kWords + clause.size;
    db.discard(clause);
    ++db.statistics.reduced_clauses;
    db.clock.spend(1);
  }
  if (db.cleaned_units < db.trail.size)
    collect_all(db);
  else
    collect_redundant(db);
}

}  // namespace posse::cdcl
