#include "searches/structure/orbit_cuts.hpp"

#include <algorithm>

#include "dpll/propagator.hpp"
#include "searches/structure/transversal.hpp"

namespace posse {
namespace {

/// For building the tables of one round.
constexpr Ticks kRoundTicksPerLiteral = 60;
/// A leader that becomes true is preferred to one that is only implied, unless that one would
/// propagate so many times more.
constexpr size_t kWorthOfUnit = 4;

struct Leadership {
  Lit leader;
  std::vector<Lit> followers;
};

class OrbitCutter {
 public:
  OrbitCutter(SymmetryProof& proof, Meter& meter, Ticks budget)
      : proof_(proof), meter_(meter), budget_(budget), deadline_(meter.spent() + 2 * budget) {}

  OrbitCuts run(Formula formula) {
    // A leader is in general not moved again, so there are no more rounds than variables.
    for (Var round = 0; round < formula.variables() && meter_.spent() < deadline_; ++round) {
      if (!cut_one_orbit(formula)) break;
    }
    return std::move(result_);
  }

 private:
  /// Replaces `formula` by its open clauses and the new cuts. False if there are none.
  bool cut_one_orbit(Formula& formula) {
    const Var variables = formula.variables();
    meter_.spend(kRoundTicksPerLiteral * (formula.literals().size() + variables));
    Propagator propagator(formula);
    if (propagator.refuted()) return false;
    ClauseList residual;
    propagator.residual(residual);
    const Formula open(variables, std::move(residual));
    const Ticks left = deadline_ - std::min(deadline_, meter_.spent());
    std::vector<Symmetry> generators = find_symmetries(open, meter_, std::min(budget_, left));
    if (generators.empty()) return false;

    Transversal transversal(std::move(generators), variables, meter_);
    const Leadership chosen = choose(open, transversal, propagator);
    transversal.explore(chosen.leader);
    proof_.restate(propagator.trail(), open);
    ClauseList cuts;
    for (const Lit follower : chosen.followers) {
      proof_.lead(chosen.leader, follower, transversal.from_root(follower));
      ++result_.symmetries;
      if (follower == ~chosen.leader)
        cuts.add({chosen.leader});
      else
        cuts.add({chosen.leader, ~follower});
      if (meter_.spent() >= deadline_) break;
    }
    add_failed_literals(chosen, extended(open, cuts), cuts);
    result_.clauses.add_all(cuts);
    formula = extended(open, cuts);
    return true;
  }

  /// The orbit whose literals propagate most. Its shortest clause, if it has one, stands for it.
  Leadership choose(const Formula& open, Transversal& transversal, Propagator& propagator) {
    constexpr uint32_t kNone = UINT32_MAX;
    std::vector<std::vector<Lit>> orbits;
    LitMap<uint32_t> orbit_of(open.variables(), kNone);
    for (uint32_t index = 0; index < 2 * open.variables(); ++index) {
      if (orbit_of[Lit::from_index(index)] != kNone) continue;
      std::vector<Lit> orbit = transversal.explore(Lit::from_index(index));
      if (orbit.size() == 1) continue;
      for (const Lit lit : orbit) orbit_of[lit] = static_cast<uint32_t>(orbits.size());
      orbits.push_back(std::move(orbit));
    }

    std::vector<std::vector<Lit>> clause_in(orbits.size());
    for (const Clause clause : open) {
      const uint32_t orbit = orbit_of[clause[0]];
      if (orbit == kNone || (!clause_in[orbit].empty() && clause_in[orbit].size() <= clause.size()))
        continue;
      if (std::ranges::all_of(clause, [&](Lit lit) { return orbit_of[lit] == orbit; }))
        clause_in[orbit].assign(clause.begin(), clause.end());
    }

    Clause best;
    size_t best_worth = 0;
    for (uint32_t orbit = 0; orbit < orbits.size(); ++orbit) {
      const Lit lit = orbits[orbit][0];
      if (orbit_of[~lit] == orbit) clause_in[orbit] = {lit, ~lit};
      const size_t fixed = propagator.trail().size();
      propagator.assign(lit);
      const size_t implied = propagator.trail().size() - fixed;
      propagator.undo(fixed);
      meter_.spend(propagator.take_ticks());
      const size_t worth = implied * (clause_in[orbit].empty() ? 1 : kWorthOfUnit);
      if (worth > best_worth) {
        best_worth = worth;
        best = clause_in[orbit].empty() ? orbits[orbit] : clause_in[orbit];
      }
      if (meter_.spent() >= deadline_) break;
    }
    return {best[0], {best.begin() + 1, best.end()}};
  }

  /// The cuts often fix the leader or its followers. Unless that shows as units, the next rounds
  /// would spend symmetries on ordering variables that have only one value anyway.
  void add_failed_literals(const Leadership& chosen, const Formula& with_cuts, ClauseList& cuts) {
    Propagator propagator(with_cuts);
    if (propagator.refuted()) return;
    const auto probe = [&](Lit lit) {
      if (!propagator.is_free(lit)) return;
      const size_t fixed = propagator.trail().size();
      const bool fails = !propagator.assign(lit);
      propagator.undo(fixed);
      meter_.spend(propagator.take_ticks());
      if (!fails) return;
      cuts.add({~lit});
      proof_.add(cuts[cuts.size() - 1], {});
    };
    probe(~chosen.leader);
    for (const Lit follower : chosen.followers) {
      if (meter_.spent() < deadline_) probe(follower);
    }
  }

  SymmetryProof& proof_;
  Meter& meter_;
  Ticks budget_;
  Ticks deadline_;
  OrbitCuts result_;
};

}  // namespace

OrbitCuts cut_orbits(const Formula& formula, SymmetryProof& proof, Meter& meter, Ticks budget) {
  return OrbitCutter(proof, meter, budget).run(formula);
}

}  // namespace posse
