// Failed literals over the binary clauses (Froleyks, Yu and Biere, FMCAD 2023). If a literal
// implies both values of a variable, then the last literal through which both implications pass is
// false in every model. Probes are stacked without backtracking: what an earlier probe has made
// true cannot fail, so one round reads each binary clause about once.

#include "cdcl/simplify/techniques.hpp"

#include <cassert>

namespace posse::cdcl {
namespace {

/// The nearest literal that implies both true literals. They must be of the last level.
Lit dominator(Trail& trail, Lit first, Lit second) {
  assert(trail[first] == kTrue && trail.level_of(first) == trail.level());
  assert(trail[second] == kTrue && trail.level_of(second) == trail.level());
  while (first != second) {
    if (trail.of(first).position < trail.of(second).position) std::swap(first, second);
    assert(trail.of(first).reason.is_binary());
    first = ~trail.of(first).reason.other();
  }
  return first;
}

/// Decides `probe` and propagates the binary clauses. Returns a failed literal, or kNoLit.
Lit try_probe(Database& db, Lit probe) {
  Trail& trail = db.trail;
  uint32_t next = trail.size;
  trail.decide(probe);
  while (next < trail.size) {
    const Lit lit = trail.literals[next++];
    db.clock.spend(3 + db.watches.binaries(~lit).size() / 4);
    for (const Lit implied : db.watches.binaries(~lit)) {
      // An earlier probe that made `implied` false would have made `lit` false too.
      if (trail[implied] == kFalse) return dominator(trail, lit, ~implied);
      if (trail[implied] == kOpen) trail.push(implied, trail.level(), Reason::binary(~lit));
    }
  }
  return kNoLit;
}

/// Leaves in `probes` those that are still in doubt.
void probe_round(Database& db, std::vector<Lit>& probes, const Budget& budget) {
  Trail& trail = db.trail;
  assert(trail.level() == 0 && trail.propagated == trail.size);
  std::vector<Lit> units;
  std::erase_if(probes, [&](Lit probe) {
    db.clock.count(1);
    if (trail[probe] == kTrue || trail.root_value(probe) == kFalse) return true;
    if (trail[probe] == kFalse || budget.exhausted()) return false;
    const Lit failed = try_probe(db, probe);
    if (failed == kNoLit) return true;
    units.push_back(~failed);
    trail.backtrack(trail.level() - 1);
    // Assuming the unit spares the other literals that imply the failed one.
    if (try_probe(db, ~failed) != kNoLit) trail.backtrack(trail.level() - 1);
    return true;
  });
  trail.backtrack(0);
  db.statistics.backbone_units += units.size();
  for (const Lit unit : units) db.derive_unit(unit);
}

}  // namespace

void find_backbone(Database& db, const Budget& budget) {
  assert(db.is_clean());
  // The variables that the last call did not get to come first.
  std::vector<Lit> probes;
  for (const bool due : {true, false}) {
    for (uint32_t index = 0; index < 2 * db.variables(); ++index) {
      const Lit lit = Lit::from_index(index);
      if (db.flags[lit.var()].backbone == due && db.watches.binaries(~lit).size() > 1)
        probes.push_back(lit);
    }
  }
  db.clock.spend(db.variables());
  while (!probes.empty() && !budget.exhausted() && db.propagate_root())
    probe_round(db, probes, budget);
  for (VariableFlags& flags : db.flags) flags.backbone = false;
  for (const Lit lit : probes) db.flags[lit.var()].backbone = true;
}

}  // namespace posse::cdcl
