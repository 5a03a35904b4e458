#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "generate/crafted.hpp"
#include "generate/graphs.hpp"
#include "generate/random_formulas.hpp"
#include "searches/structure/orbit_cuts.hpp"
#include "searches/structure/transversal.hpp"
#include "support/brute_force.hpp"
#include "support/proofs.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

using ClauseSet = std::set<std::set<Lit>>;

/// Random clauses, closed under two random symmetries that may also negate variables.
Formula closed_under_symmetries(Var variables, uint32_t seeds, Random& random) {
  std::vector<std::vector<Lit>> maps(2);
  for (std::vector<Lit>& map : maps) {
    for (Var var = 0; var < variables; ++var) map.emplace_back(var, !random.chance(0.1));
    for (uint32_t swaps = 1 + random.below(3); swaps > 0; --swaps) {
      const Var first = random.below(variables);
      std::swap(map[first], map[random.below(variables)]);
    }
  }
  ClauseList clauses;
  ClauseSet known;
  const auto add = [&](Clause clause) {
    if (known.emplace(clause.begin(), clause.end()).second) clauses.add(clause);
  };
  for (const Clause clause : random_ksat(3, variables, seeds, random)) add(clause);
  for (uint32_t done = 0; done < clauses.size();) {
    const uint32_t next = done++;  // the list grows meanwhile
    for (const std::vector<Lit>& map : maps) {
      std::vector<Lit> image;
      for (const Lit lit : clauses[next])
        image.push_back(map[lit.var()].negated_if(!lit.positive()));
      add(image);
    }
  }
  return {variables, std::move(clauses)};
}

TEST(Transversal, GivesASymmetryToEachLiteralOfAnOrbit) {
  Random random(1);
  size_t checked = 0;
  for (uint32_t trial = 0; trial < 40; ++trial) {
    const Formula formula = trial == 0 ? pigeons(5, 4) : closed_under_symmetries(9, 4, random);
    ClauseSet clauses;
    for (const Clause clause : formula) clauses.emplace(clause.begin(), clause.end());
    Meter meter;
    Transversal transversal(find_symmetries(formula, meter, kPlenty), formula.variables(), meter);
    const Lit root = formula[0][0];
    for (const Lit lit : transversal.explore(root)) {
      LitMap<Lit> image(formula.variables());
      for (uint32_t i = 0; i < 2 * formula.variables(); ++i)
        image[Lit::from_index(i)] = Lit::from_index(i);
      for (const auto& [var, to] : transversal.from_root(lit)) {
        image[Lit(var, true)] = to;
        image[Lit(var, false)] = ~to;
      }
      ASSERT_EQ(image[root], lit) << trial;
      for (const Clause clause : formula) {
        std::set<Lit> mapped;
        for (const Lit member : clause) mapped.insert(image[member]);
        ASSERT_TRUE(clauses.contains(mapped)) << trial;
      }
      ++checked;
    }
  }
  EXPECT_GT(checked, 100U);
}

TEST(SymmetryProofs, KeepAModelOrEndInAContradiction) {
  Random random(1);
  size_t models = 0;
  size_t refutations = 0;
  for (uint32_t trial = 0; trial < 400; ++trial) {
    const Formula formula = trial % 4 == 0
                                ? normalized(small_formula(trial / 4))
                                : closed_under_symmetries(8 + trial % 5, 4 + trial % 17, random);
    ProofLog log("");
    // The smallest budgets end the cuts in the middle of an orbit.
    const std::string spec = trial % 3 == 0 ? "symmetry:budget=0.00005" : "symmetry";
    Solo solo(spec, formula, trial, trial % 7 == 0, &log);
    const Outcome outcome = solo.run(kPlenty);
    const size_t broken = solo.context().counters.iterations > 0 ? 1 : 0;
    const Models all(formula);
    ASSERT_EQ(outcome, all.satisfiable() ? Outcome::Model : Outcome::Refuted) << trial;
    const std::string verdict = objection(formula, logged(log));
    if (all.satisfiable()) {
      models += broken;
      ASSERT_TRUE(all.contains(solo.context().model)) << trial;
      ASSERT_TRUE(verdict.ends_with("without a contradiction")) << trial << verdict;
    } else {
      refutations += broken;
      ASSERT_EQ(verdict, "") << trial;
    }
  }
  EXPECT_GT(models, 50U);
  EXPECT_GT(refutations, 50U);
}

TEST(SymmetryProofs, SpareTheSearchOfInterchangeableRowsInAnyOrder) {
  Random random(1);
  for (const Formula& plain : {pigeons(11, 10), colouring({12, 9, 1, false, false}, random),
                               tseitin(30, 4, true, random)}) {
    for (const Formula& formula : {plain, shuffled(plain, random)}) {
      ProofLog log("");
      Solo solo("symmetry", formula, 1, false, &log);
      ASSERT_EQ(solo.run(kPlenty), Outcome::Refuted);
      EXPECT_LT(solo.context().counters.conflicts, 100U);
      EXPECT_TRUE(solo.exported().empty());
      EXPECT_EQ(objection(formula, logged(log)), "");
    }
  }
}

TEST(SymmetryProofs, CoverTheSearchThatFollows) {
  Random random(1);
  uint64_t conflicts = 0;
  for (uint64_t seed = 0; seed < 4; ++seed) {
    const Formula formula = shuffled(
        seed == 0 ? ramsey(9, 3, 4) : colouring({90, 5, 0.19, false, false}, random), random);
    ProofLog log("");
    Solo solo(seed % 2 == 0 ? "symmetry:simplify=1" : "symmetry", formula, seed, false, &log);
    ASSERT_EQ(solo.run(kPlenty), Outcome::Refuted) << seed;
    EXPECT_GT(solo.context().counters.iterations, 0U);
    conflicts += solo.context().counters.conflicts;
    EXPECT_EQ(objection(formula, logged(log)), "") << seed;
  }
  EXPECT_GT(conflicts, 50U);
}

TEST(SymmetryProofs, HoldWhileOthersShareClauses) {
  Random random(1);
  size_t breaking = 0;
  for (uint64_t seed = 0; seed < 4; ++seed) {
    const Formula formula = shuffled(seed % 2 == 0 ? ramsey(9, 3, 4) : pigeons(9, 8), random);
    std::string proof;
    // The second budget is too small for all the symmetries, which leaves that engine a search.
    const Job job = job_for(formula, "symmetry:simplify=1,cdcl,symmetry:budget=0.002,satz", seed);
    const RunResult result = prove(job, 1 + seed, proof);
    ASSERT_TRUE(result.proved) << seed;
    EXPECT_EQ(objection(formula, proof), "") << seed;
    for (const EngineReport& engine : result.ranks.engines) {
      if (engine.name != "symmetry" || engine.counters.iterations == 0) continue;
      ++breaking;
      EXPECT_EQ(engine.counters.clauses_imported + engine.counters.clauses_exported, 0U);
    }
  }
  EXPECT_GT(breaking, 2U);
}

}  // namespace
}  // namespace posse::testing
