// Forward subsumption and strengthening (Eén and Biere, SAT 2005). Clauses are taken from the
// shortest up, and each is compared with those before it, which are listed under one literal only
// (Zhang, SAT 2005). A clause that holds another goes. One that holds another but for one sign
// loses that literal. The formula keeps its models.

#include "cdcl/simplify/techniques.hpp"

#include <cassert>

#include "base/radix_sort.hpp"

namespace posse::cdcl {
namespace {

constexpr uint32_t kLongestSubsumed = 1000;
constexpr size_t kLongestSubsumerList = 1000;

class Subsumer {
 public:
  explicit Subsumer(Database& db) : db_(db), due_(db.variables()), in_clause_(db.variables()) {
    for (Var var = 0; var < db.variables(); ++var) {
      due_[var] = db.flags[var].subsume;
      db.flags[var].subsume = false;
    }
  }

  void run(Tiers tiers, Budget budget) {
    assert(db_.is_clean());
    const Steps start = db_.clock.now();
    db_.watches.drop_entries(db_.clock);
    const std::vector<uint64_t> candidates = by_size(tiers);
    budget.extend(db_.clock.now() - start);
    for (const uint64_t item : candidates) {
      const auto ref = static_cast<Ref>(item);
      if (budget.exhausted())
        db_.note_added(db_.arena[ref].literals());
      else if (survives(ref))
        list(ref);
    }
  }

 private:
  /// What makes a clause shorter, or needless if `lost` is kNoLit.
  struct Finding {
    Ref by = kNoRef;
    Lit lost = kNoLit;
  };

  /// Something new can only relate clauses that share two variables of a new clause.
  std::vector<uint64_t> by_size(Tiers tiers) {
    std::vector<uint64_t> candidates;
    db_.arena.for_each([&](Ref ref, const StoredClause& clause) {
      db_.clock.spend(2 + clause.size / 4);
      if (clause.size > kLongestSubsumed || (clause.redundant && clause.glue > tiers.first)) return;
      if (std::ranges::count_if(clause, [&](Lit lit) { return due_[lit.var()] != 0; }) >= 2)
        candidates.push_back(keyed(clause.size, ref));
    });
    std::vector<uint64_t> spare;
    sort_by_upper_half(candidates, spare);
    return candidates;
  }

  std::optional<Finding> compare(Ref ref) {
    assert(!db_.arena[ref].garbage);
    Finding finding{ref};
    for (const Lit lit : db_.arena[ref]) {
      if (in_clause_[lit]) continue;
      if (!in_clause_[~lit] || finding.lost != kNoLit) return std::nullopt;
      finding.lost = ~lit;
    }
    return finding;
  }

  /// Among the clauses listed under `lit`, whose variable is in the marked clause.
  std::optional<Finding> search(Lit lit) {
    const std::span<const Lit> binaries = db_.watches.binaries(lit);
    const std::span<const Ref> listed = db_.watches.occurrences(lit);
    db_.clock.spend(2 + std::min(binaries.size(), kLongestSubsumerList) / 8 + 2 * listed.size());
    if (binaries.size() <= kLongestSubsumerList) {
      for (const Lit other : binaries) {
        if (in_clause_[other]) return Finding{kNoRef, in_clause_[lit] ? kNoLit : ~lit};
      }
    }
    for (const Ref ref : listed) {
      if (const auto finding = compare(ref)) return finding;
    }
    return std::nullopt;
  }

  std::optional<Finding> search(const StoredClause& clause) {
    for (const Lit lit : clause) in_clause_[lit] = 1;
    std::optional<Finding> finding;
    for (const Lit lit : clause) {
      if (!due_[lit.var()]) continue;
      finding = search(lit);
      if (!finding) finding = search(~lit);
      if (finding) break;
    }
    for (const Lit lit : clause) in_clause_[lit] = 0;
    return finding;
  }

  /// Whether it is still a long clause afterwards.
  bool survives(Ref ref) {
    StoredClause& clause = db_.arena[ref];
    while (const std::optional<Finding> finding = search(clause)) {
      assert(finding->by != ref && !clause.garbage);
      if (finding->lost == kNoLit) {
        if (finding->by != kNoRef && !clause.redundant)
          db_.make_irredundant(db_.arena[finding->by]);
        db_.discard(clause);
        ++db_.statistics.subsumed_clauses;
        return false;
      }
      shorter_.clear();
      std::ranges::remove_copy(clause, std::back_inserter(shorter_), finding->lost);
      assert(shorter_.size() + 1 == clause.size);
      ++db_.statistics.strengthened_clauses;
      if (!db_.rewrite(ref, shorter_)) return false;
    }
    return true;
  }

  void list(Ref ref) {
    const StoredClause& clause = db_.arena[ref];
    if (!std::ranges::all_of(clause, [&](Lit lit) { return due_[lit.var()] != 0; })) return;
    const auto length = [&](Lit lit) { return db_.watches.occurrences(lit).size(); };
    const Lit rarest = std::ranges::min(clause.literals(), {}, length);
    if (length(rarest) < kLongestSubsumerList) db_.watches.add_occurrence(rarest, ref);
    db_.clock.count(3);
  }

  Database& db_;
  std::vector<uint8_t> due_;
  LitMap<uint8_t> in_clause_;
  std::vector<Lit> shorter_;
};

}  // namespace

void subsume(Database& db, Tiers tiers, const Budget& budget) { Subsumer(db).run(tiers, budget); }

}  // namespace posse::cdcl
