// Local search as a way to choose phases (Cai, Zhang, Fleury and Biere, JAIR 2022). Propagation
// first extends the phases to a full assignment, past any conflicts, since local search is poor at
// following chains of implications. Then probSAT improves that on the irredundant clauses. No
// clause changes.

#include "cdcl/search/techniques.hpp"

#include <cassert>
#include <cmath>

#include "cdcl/state/collect.hpp"
#include "flip/flip_state.hpp"
#include "flip/probsat_rule.hpp"

namespace posse::cdcl {
namespace {

void warm_up(Database& db, Heuristics& heuristics) {
  for (Var var = heuristics.next(); var != kNoVar; var = heuristics.next()) {
    db.trail.decide(Lit(var, heuristics.phases.target[var] != 0));
    while (!db.propagate()) continue;
  }
  heuristics.backtrack(0);
}

Formula irredundant_formula(Database& db) {
  ClauseList clauses;
  clauses.starts.reserve(db.binary_clauses + db.irredundant_clauses + 1);
  clauses.literals.reserve(2 * db.binary_clauses + db.first_redundant);
  db.for_each_binary([&](Lit first, Lit second) { clauses.add({first, second}); });
  db.for_each_irredundant([&](Ref, const StoredClause& clause) { clauses.add(clause.literals()); });
  assert(clauses.size() == db.binary_clauses + db.irredundant_clauses);
  return {db.variables(), std::move(clauses)};
}

/// probSAT's published bases for clauses of 3 to 7 literals, joined by straight lines.
double base_for(const Formula& formula) {
  constexpr std::array kBases{2.0, 2.17, 2.33, 2.5, 2.85, 3.7, 5.1, 7.4, 7.4};
  const double length = std::min(7.0, mean_length(formula));
  const auto whole = static_cast<size_t>(length);
  return std::lerp(kBases[whole], kBases[whole + 1], length - static_cast<double>(whole));
}

template <class Word>
void flip_from(Assignment& best, const Formula& formula, Database& db, Random& random,
               Steps steps) {
  FlipState<Word> state(formula);
  state.start(best);
  db.clock.spend(formula.literals().size());
  assert(!formula.has_empty_clause());
  ProbSatRule rule = ProbSatRule::exponential(formula, random.coin() ? 2 : base_for(formula));
  uint32_t fewest = state.falsified().size();
  // The variables flipped since the best assignment, each once.
  IndexSet changed(formula.variables());
  for (const Budget budget(db.clock, steps); fewest > 0 && !budget.exhausted();) {
    const uint64_t bits = random.next();
    const IndexSet& falsified = state.falsified();
    const Clause clause = formula[falsified[scale(bits >> 32, falsified.size())]];
    assert(!satisfies(state.values(), clause));
    const Lit lit = rule.choose(clause, state, static_cast<uint32_t>(bits));
    db.clock.spend(db.clock.steps_in(state.flip(lit)) / 2 + clause.size() / 2);
    ++db.statistics.walk_flips;
    if (!changed.contains(lit.var())) changed.insert(lit.var());
    if (falsified.size() >= fewest) continue;
    fewest = falsified.size();
    for (const Var var : changed.items()) best[var] = state.values()[var];
    changed.clear();
  }
}

void improve(Assignment& phases, Database& db, Random& random, Steps steps) {
  const Formula formula = irredundant_formula(db);
  if (FlipState<uint32_t>::fits(formula))
    flip_from<uint32_t>(phases, formula, db, random, steps);
  else
    flip_from<uint64_t>(phases, formula, db, random, steps);
}

}  // namespace

void walk(Database& db, Heuristics& heuristics, Random& random, Steps steps, size_t lean_bytes) {
  assert(db.is_clean());
  warm_up(db, heuristics);
  if (db.watches.bytes() < lean_bytes) return improve(heuristics.phases.saved, db, random, steps);
  ++db.statistics.lean_walks;
  db.watches.drop_entries(db.clock);
  improve(heuristics.phases.saved, db, random, steps);
  collect_all(db);
}

}  // namespace posse::cdcl
