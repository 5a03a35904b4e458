#include "cdcl/state/antecedents.hpp"

#include <unordered_set>

namespace posse::cdcl {
namespace {

/// Depth first, so that each reason comes after those that it rests on.
void note_hints(Database& db, Clause conflict, Clause derived) {
  Trail& trail = db.trail;
  Proof& proof = db.proof;
  // The false literals that are yet to be explained, and the tags that wait for those above them.
  std::vector<uint64_t>& stack = proof.walk().stack;
  constexpr uint64_t kIsTag = uint64_t{1} << 32;
  std::vector<Lit>& met = proof.walk().met;
  const auto open = [&](Clause clause) {
    const size_t place = stack.size();
    stack.push_back(0);
    uint32_t tag = 0;
    for (const Lit lit : clause) {
      tag += proof.tag_of(lit);
      const Assigned& assigned = trail.of(lit);
      if (assigned.marks == 0 && assigned.level > 0) stack.push_back(lit.index());
    }
    stack[place] = kIsTag | tag;
  };
  met.assign(derived.begin(), derived.end());
  for (const Lit lit : derived) trail.of(lit).marks = 1;
  for (open(conflict); !stack.empty();) {
    const uint64_t top = stack.back();
    stack.pop_back();
    if (top >= kIsTag) {
      proof.hint(static_cast<uint32_t>(top));
      continue;
    }
    const Lit lit = Lit::from_index(static_cast<uint32_t>(top));
    if (std::exchange(trail.of(lit).marks, 1) != 0) continue;
    met.push_back(lit);
    const Reason reason = trail.of(lit).reason;
    assert(!reason.is_none());
    if (reason.is_binary())
      open(std::array{~lit, reason.other()});
    else
      open(db.arena[reason.ref()].literals());
  }
  for (const Lit lit : met) trail.of(lit).marks = 0;
}

}  // namespace

void note_antecedents(Database& db, Clause conflict, Clause derived) {
  if (db.proof.wants_hints()) note_hints(db, conflict, derived);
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
