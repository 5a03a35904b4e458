#include "exchange/shared_clauses.hpp"

#include <cassert>
#include <unordered_set>
#include <utility>

#include "cnf/clause_hash.hpp"
#include "engine/clause_tray.hpp"

namespace posse {

size_t literal_budget(uint32_t ranks, double volume) {
  constexpr size_t kOne = kRankExportBudget;
  // Every engine imports the whole round. At 100 rounds a second, this is 240,000 literals.
  constexpr size_t kCeiling = 2400;
  const size_t usual = kCeiling * kOne * ranks / (kCeiling + kOne * (ranks - 1));
  return static_cast<size_t>(volume * static_cast<double>(usual));
}

SharedClauses merge(const SharedClauses& first, const SharedClauses& second, size_t budget) {
  assert(first.origins.size() == first.clauses.size());
  assert(second.origins.size() == second.clauses.size());
  SharedClauses all = first;
  for (uint32_t i = 0; i < second.clauses.size(); ++i)
    all.add(second.clauses[i], second.origins[i]);
  SharedClauses merged{{}, {}, first.repeats + second.repeats};
  std::unordered_set<uint64_t> seen;
  for (const uint32_t i : order_by_length(all.clauses)) {
    const Clause clause = all.clauses[i];
    const size_t cost = clause.size() > 1 ? clause.size() : 0;
    if (cost > budget) break;
    if (!seen.insert(hash_of(clause)).second) {
      ++merged.repeats;
      continue;
    }
    budget -= cost;
    merged.add(clause, all.origins[i]);
  }
  return merged;
}

SharedClauses DuplicateFilter::pass(const SharedClauses& shared) {
  constexpr size_t kEntries = size_t{1} << 15;
  SharedClauses fresh{{}, {}, shared.repeats};
  if (!shared.clauses.empty()) hashes_.resize(kEntries);
  for (uint32_t i = 0; i < shared.clauses.size(); ++i) {
    const uint64_t hash = hash_of(shared.clauses[i]);
    if (std::exchange(hashes_[hash % kEntries], hash) != hash)
      fresh.add(shared.clauses[i], shared.origins[i]);
    else
      ++fresh.repeats;
  }
  return fresh;
}

}  // namespace posse
