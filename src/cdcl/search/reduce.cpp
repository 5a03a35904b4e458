// Drops learned clauses, which keeps propagation fast. Those of the lowest glue stay while they are
// used at all. Of the others half go: those that conflicts have used least of late, for their size
// and glue.

#include "cdcl/search/techniques.hpp"

#include <bit>
#include <cassert>

#include "base/radix_sort.hpp"
#include "cdcl/state/collect.hpp"

namespace posse::cdcl {
namespace {

bool is_protected(const StoredClause& clause) {
  constexpr uint32_t kMostGlue = 2;
  return clause.glue <= kMostGlue && clause.used > 0;
}

/// Lower for a clause that should go sooner.
uint32_t worth(const StoredClause& clause) {
  // A new clause counts as half a use, and an idle one as an eighth.
  const uint32_t credit = StoredClause::kUse / (clause.used == StoredClause::kJustUsed ? 2 : 8);
  const auto size = static_cast<float>(clause.size);
  const float cost = static_cast<float>(clause.glue + 1) * size * size * size;
  // The bits of floats that are not negative sort as the numbers do.
  return (is_protected(clause) ? 1U << 31 : 0) |
         std::bit_cast<uint32_t>(static_cast<float>(clause.activity + credit) / cost);
}

}  // namespace

void reduce(Database& db, size_t most_words) {
  ++db.statistics.reductions;
  assert(db.trail.level() == 0);
  std::vector<uint64_t> ranked;
  size_t unprotected = 0;
  size_t words = 0;
  db.arena.for_each(
      [&](Ref ref, StoredClause& clause) {
        db.clock.spend(3);
        if (!clause.redundant) return;
        ranked.push_back(keyed(worth(clause), ref));
        unprotected += is_protected(clause) ? 0 : 1;
        words += StoredClause::kWords + clause.size;
        if (clause.used > 0) --clause.used;
        clause.activity /= 2;
      },
      db.first_redundant);
  assert(ranked.size() == db.redundant_clauses);
  std::vector<uint64_t> spare;
  sort_by_upper_half(ranked, spare);

  for (size_t i = 0; i < ranked.size() && (i < unprotected / 2 || words > most_words); ++i) {
    StoredClause& clause = db.arena[static_cast<Ref>(ranked[i])];
    assert(clause.redundant && words >= StoredClause::kWords + clause.size);
    words -= StoredClause::kWords + clause.size;
    db.discard(clause);
    ++db.statistics.reduced_clauses;
    db.clock.spend(1);
  }
  db.statistics.kept_clauses += db.redundant_clauses;
  db.statistics.kept_literals += words - StoredClause::kWords * db.redundant_clauses;
  if (db.cleaned_units < db.trail.size)
    collect_all(db);
  else
    collect_redundant(db);
}

}  // namespace posse::cdcl
