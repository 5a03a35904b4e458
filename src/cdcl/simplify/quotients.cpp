#include "cdcl/simplify/quotients.hpp"

#include <bit>
#include <cassert>

#include "base/radix_sort.hpp"
#include "cnf/clause_hash.hpp"

namespace posse::cdcl {
namespace {

constexpr uint32_t kLongestDividend = 5;

/// Calls `visit(hash, lit, ref)` with the hash of each quotient of each short clause.
template <class Visit>
void for_each_quotient_hash(Database& db, const Visit& visit) {
  db.for_each_irredundant([&](Ref ref, const StoredClause& clause) {
    if (clause.size > kLongestDividend) return;
    const uint64_t whole = hash_of(clause.literals());
    for (const Lit lit : clause) visit(whole - hash_of({&lit, 1}), lit, ref);
    db.clock.count(2 * clause.size);
  });
}

}  // namespace

Quotients::Quotients(Database& db, const Budget& budget) : db_(db) {
  constexpr Steps kIndexStepsPerClause = 20;
  drop_repeated_binaries();
  if (budget.left() > 2 * kIndexStepsPerClause * db.irredundant_clauses) index_long_clauses();
}

void Quotients::drop_repeated_binaries() {
  LitMap<Lit> last_partner(db_.variables(), kNoLit);
  uint64_t halves = 0;
  for (uint32_t index = 0; index < 2 * db_.variables(); ++index) {
    const Lit lit = Lit::from_index(index);
    db_.clock.spend(1 + db_.watches.binaries(lit).size() / 2);
    halves += db_.watches.filter_binaries(
        lit, [&](Lit other) { return std::exchange(last_partner[other], lit) != lit; });
  }
  assert(halves % 2 == 0 && halves / 2 <= db_.binary_clauses);
  db_.binary_clauses -= halves / 2;
}

bool Quotients::same_quotient(const Edge& first, const Edge& second) const {
  const StoredClause& one = db_.arena[first.ref];
  const StoredClause& other = db_.arena[second.ref];
  return one.size == other.size && std::ranges::all_of(one, [&](Lit lit) {
           return lit == first.lit ||
                  (lit != second.lit && std::ranges::find(other, lit) != other.end());
         });
}

void Quotients::index_long_clauses() {
  // Most quotients occur once. Two bits for each hash sift those out before they take any room.
  const size_t slots = std::bit_ceil(32 * db_.irredundant_clauses + 1);
  std::vector<bool> once(slots);
  std::vector<bool> twice(slots);
  for_each_quotient_hash(db_, [&](uint64_t hash, Lit /*lit*/, Ref /*ref*/) {
    (once[hash & (slots - 1)] ? twice : once)[hash & (slots - 1)] = true;
  });
  constexpr size_t kMostEdges = 1 << 20;
  std::vector<Edge> found;
  std::vector<uint64_t> by_hash;
  for_each_quotient_hash(db_, [&](uint64_t hash, Lit lit, Ref ref) {
    if (!twice[hash & (slots - 1)] || found.size() == kMostEdges) return;
    by_hash.push_back(keyed(hash >> 32, found.size()));
    found.push_back({lit, ref});
  });
  std::vector<uint64_t> spare;
  sort_by_upper_half(by_hash, spare);
  db_.clock.spend(4 * by_hash.size());

  // By literal, the start of the last run of equal hashes that had it.
  LitMap<uint32_t> last_run(db_.variables(), UINT32_MAX);
  for (uint32_t run = 0, next = 0; run < by_hash.size(); run = next) {
    const Edge& first = found[static_cast<uint32_t>(by_hash[run])];
    for (; next < by_hash.size() && by_hash[next] >> 32 == by_hash[run] >> 32; ++next) {
      const Edge& edge = found[static_cast<uint32_t>(by_hash[next])];
      if (same_quotient(first, edge) && std::exchange(last_run[edge.lit], run) != run)
        edges_.push_back({edge.lit, edge.ref, long_quotients()});
      db_.clock.spend(8);
    }
    if (edges_.size() == quotient_starts_.back() + 1)
      edges_.pop_back();
    else
      quotient_starts_.push_back(static_cast<uint32_t>(edges_.size()));
  }
  indexed_variables_ = db_.variables();
  by_literal_ = {indexed_variables_, [&](const auto& add) {
                   for (auto edge = static_cast<uint32_t>(edges_.size()); edge-- > 0;)
                     add(edges_[edge].lit, edge);
                 }};
  db_.clock.spend(db_.variables() + 2 * edges_.size());
}

void Quotients::spell(Quotient quotient, std::vector<Lit>& literals) const {
  if (!is_long(quotient)) return literals.push_back(only_literal(quotient));
  // A discarded clause keeps its literals until garbage is collected.
  const Edge& edge = edges_of(quotient).front();
  assert(edge.quotient == quotient);
  std::ranges::remove_copy(db_.arena[edge.ref], std::back_inserter(literals), edge.lit);
}

}  // namespace posse::cdcl
