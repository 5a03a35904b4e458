#include "cdcl/state/database.hpp"

#include <bit>
#include <cassert>
#include <unordered_set>

#include "base/prefetch.hpp"
#include "cnf/clause_hash.hpp"

namespace posse::cdcl {
namespace {

/// This visits as many clauses as the analysis of a conflict, so it avoids branches that depend on
/// the literals. It goes breadth first, which lets it prefetch, and then puts the reasons in the
/// order of the trail through a set of their positions.
void note_hints(Database& db, Clause conflict, Clause derived) {
  constexpr size_t kReasonsAhead = 4;
  Proof::Hints& hints = db.proof.hints();
  if (hints.met.size() <= db.variables()) {
    hints.met.resize(size_t{db.variables()} + 1);
    hints.reasons.resize(hints.met.size());
    hints.positions.resize(hints.met.size() / 64 + 1);
  }
  const Var* const numbers = db.proof.tracer_numbers(db.variables()).data();
  Assigned* const vars = db.trail.vars.data();
  Lit* const met = hints.met.data();
  size_t count = 0;
  const auto hash = [numbers](Lit lit) {
    return hash_of(std::array{Lit(numbers[lit.var()], lit.positive())});
  };
  const auto meet = [&](Lit lit) {
    met[count] = lit;
    count += std::exchange(vars[lit.var()].marks, 1) == 0 ? 1 : 0;
    return hash(lit);
  };
  const auto meet_all = [&](Clause clause) {
    uint64_t sum = 0;
    for (const Lit lit : clause) sum += meet(lit);
    return sum;
  };

  hints.hashes.assign(1, meet_all(derived));
  size_t next = count;
  const uint64_t last = meet_all(conflict);
  uint32_t lowest = db.trail.size;
  for (size_t fetched = next; next < count; ++next) {
    for (; fetched < std::min(count, next + kReasonsAhead); ++fetched) {
      const Reason reason = vars[met[fetched].var()].reason;
      if (!reason.is_binary() && reason.ref() < db.arena.end()) prefetch(&db.arena[reason.ref()]);
    }
    const Lit implied = ~met[next];
    const Assigned assigned = vars[implied.var()];
    assert(db.trail[implied] == kTrue && db.trail.literals[assigned.position] == implied);
    if (assigned.level == 0) {
      hints.hashes.push_back(hash(implied));
      continue;
    }
    assert(!assigned.reason.is_none());
    hints.reasons[assigned.position] = assigned.reason.is_binary()
                                           ? hash(implied) + meet(assigned.reason.other())
                                           : meet_all(db.arena[assigned.reason.ref()].literals());
    hints.positions[assigned.position / 64] |= uint64_t{1} << assigned.position % 64;
    lowest = std::min(lowest, assigned.position);
  }

  for (const Lit lit : std::span(met, count)) vars[lit.var()].marks = 0;
  for (size_t word = lowest / 64; word <= db.trail.size / 64; ++word) {
    for (uint64_t bits = std::exchange(hints.positions[word], 0); bits != 0; bits &= bits - 1)
      hints.hashes.push_back(
          hints.reasons[64 * word + static_cast<size_t>(std::countr_zero(bits))]);
  }
  hints.hashes.push_back(last);
}

}  // namespace

void Database::note_antecedents(Clause conflict, Clause derived) {
  if (proof.wants_hints()) note_hints(*this, conflict, derived);
  if (!proof.wants_antecedents()) return;
  std::unordered_set<Var> met;
  for (const Lit lit : derived) met.insert(lit.var());
  std::vector<Lit> implied;
  const auto meet = [&](Lit lit) {
    if (trail.level_of(lit) > 0 && met.insert(lit.var()).second) implied.push_back(~lit);
  };
  std::ranges::for_each(conflict, meet);
  // A proof must not change the search, whose schedules follow the clock.
  const auto reason_of = [&](Lit lit, std::array<Lit, 2>& binary) {
    const Reason reason = trail.of(lit).reason;
    assert(!reason.is_none());
    assert(trail[lit] == kTrue);
    binary = {lit, reason.other()};
    return reason.is_binary() ? Clause(binary) : arena[reason.ref()].literals();
  };
  std::array<Lit, 2> binary;
  for (size_t next = 0; next < implied.size();)
    std::ranges::for_each(reason_of(implied[next++], binary), meet);
  std::ranges::sort(implied, {}, [&](Lit lit) { return trail.of(lit).position; });
  for (const Lit lit : implied) proof.because(reason_of(lit, binary));
  proof.because(conflict);
}

}  // namespace posse::cdcl
