// Which decisions pin down a model's values of some variables. Whoever lists models flips these one
// by one, from the last, and so needs no clause that blocks a model (Gebser, Kaufmann and Schaub,
// CPAIOR 2009).

#include "cdcl/search/techniques.hpp"

#include <cassert>

namespace posse::cdcl {

std::vector<Lit> pinning_decisions(Database& db, Heuristics& heuristics,
                                   const std::vector<uint8_t>& projected, uint32_t assumed) {
  Trail& trail = db.trail;
  assert(db.is_fully_assigned() && assumed <= trail.level());
  const auto is_projected = [&](Lit lit) {
    const Var id = db.names.id_of_inner(lit).var();
    return id < projected.size() && projected[id] != 0;
  };
  std::vector<Lit> decisions;
  uint32_t level = assumed + 1;
  for (; level <= trail.level() && is_projected(trail.levels[level].decision); ++level)
    decisions.push_back(db.names.id_of_inner(trail.levels[level].decision));
  if (level > trail.level()) return decisions;

  // The rest may depend on the decision of another variable, so it is decided again without that.
  std::vector<Lit> rest;
  for (const Lit lit : trail.assigned().subspan(trail.levels[level].start)) {
    if (trail.level_of(lit) >= level && is_projected(lit)) rest.push_back(lit);
  }
  heuristics.backtrack(level - 1);
  for (const Lit lit : rest) {
    // The model satisfies every clause, so no part of it leads to a conflict.
    if (!db.propagate() || trail[lit] == kFalse) throw std::logic_error("a model is inconsistent");
    if (trail[lit] == kTrue) continue;
    trail.decide(lit);
    decisions.push_back(db.names.id_of_inner(lit));
  }
  return decisions;
}

}  // namespace posse::cdcl
