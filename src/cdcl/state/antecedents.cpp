#include "cdcl/state/antecedents.hpp"

#include <unordered_set>

namespace posse::cdcl {

void note_antecedents(Database& db, Clause conflict, Clause derived) {
  if (!db.proof.wants_antecedents()) return;
  std::unordered_set<Var> met;
  for (const Lit lit : derived) met.insert(lit.var());
  std::vector<Lit> implied;
  const auto meet = [&](Lit lit) {
    if (db.trail.level_of(lit) > 0 && met.insert(lit.var()).second) implied.push_back(~lit);
  };
  std::ranges::for_each(conflict, meet);
  // A proof must not change the search, whose schedules follow the clock.
  const auto reason_of = [&](Lit lit, std::array<Lit, 2>& binary) {
    const Reason reason = db.trail.of(lit).reason;
    assert(!reason.is_none());
    binary = {lit, reason.other()};
    return reason.is_binary() ? Clause(binary) : db.arena[reason.ref()].literals();
  };
  std::array<Lit, 2> binary;
  for (size_t next = 0; next < implied.size();)
    std::ranges::for_each(reason_of(implied[next++], binary), meet);
  std::ranges::sort(implied, {}, [&](Lit lit) { return db.trail.of(lit).position; });
  for (const Lit lit : implied) db.proof.because(reason_of(lit, binary));
  db.proof.because(conflict);
}

}  // namespace posse::cdcl
