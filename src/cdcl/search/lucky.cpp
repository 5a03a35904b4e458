// Many formulas from applications fall to one pass that gives every variable the same value, unless
// propagation says otherwise. This tries both values, from both ends of the variables.

#include "cdcl/search/techniques.hpp"

#include <cassert>

namespace posse::cdcl {
namespace {

/// Decides `lit` or, if that fails, its negation. False if both fail.
bool decide_either_way(Database& db, Lit lit) {
  Trail& trail = db.trail;
  assert(trail.propagated == trail.size);
  trail.decide(lit);
  if (db.propagate()) return true;
  trail.backtrack(trail.level() - 1);
  if (trail.level() == 0) {
    db.derive_unit(~lit);
    return db.propagate_root();
  }
  trail.decide(~lit);
  return db.propagate();
}

bool try_constant(Database& db, bool value, bool forwards) {
  assert(db.trail.level() == 0);
  // A failed literal can cost a pass over the formula, so the work needs a bound.
  const Budget budget(db.clock, 1'000'000 + 20 * (db.binary_clauses + Steps{db.arena.end()}));
  for (Var i = 0; i < db.variables(); ++i) {
    const Lit lit(forwards ? i : db.variables() - 1 - i, value);
    if (db.trail[lit] != kOpen || db.flags[lit.var()].removed) continue;
    if (decide_either_way(db, lit) && !budget.exhausted()) continue;
    db.trail.backtrack(0);
    return false;
  }
  return true;
}

}  // namespace

bool try_lucky(Database& db, bool first_value) {
  for (const bool forwards : {true, false}) {
    for (const bool value : {first_value, !first_value}) {
      if (db.refuted || !try_constant(db, value, forwards)) continue;
      assert(db.is_fully_assigned());
      ++db.statistics.lucky_models;
      return true;
    }
  }
  return false;
}

}  // namespace posse::cdcl
