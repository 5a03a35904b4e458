#include <gtest/gtest.h>

#include "generate/crafted.hpp"
#include "generate/graphs.hpp"
#include "generate/random_formulas.hpp"
#include "support/brute_force.hpp"
#include "support/proofs.hpp"
#include "support/solo.hpp"
#include "support/symmetric.hpp"

namespace posse::testing {
namespace {

TEST(SymmetryProofs, KeepAModelOrEndInAContradiction) {
  Random random(1);
  size_t models = 0;
  size_t refutations = 0;
  for (uint32_t trial = 0; trial < 400; ++trial) {
    const Formula formula = trial % 4 == 0
                                ? normalized(small_formula(trial / 4))
                                : symmetric_formula(8 + trial % 5, trial % 8 < 3, random);
    ProofLog log("");
    const std::array specs{"symmetry:budget=0.00005", "symmetry:proof-lemmas=300", "symmetry"};
    const std::string spec = specs[trial % specs.size()];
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

TEST(SymmetryProofs, FollowOnlyThePartThatIsRefuted) {
  Random random(1);
  ClauseList clique;  // of the first six vertices
  clique.add_all(pigeons(6, 5));
  const auto proof_for = [&](uint32_t vertices) {
    const Formula formula =
        extended(colouring({vertices, 5, 3.0 / vertices, false, false}, random), clique);
    ProofLog log("");
    EXPECT_EQ(Solo("symmetry", formula, 1, false, &log).run(kPlenty), Outcome::Refuted);
    std::string proof = logged(log);
    EXPECT_EQ(objection(formula, proof), "");
    return std::ranges::count(proof, '\n');
  };
  EXPECT_LT(proof_for(1000), 2 * proof_for(10));
}

TEST(SymmetryProofs, StopAtTheirLimitAndSaySo) {
  const Formula formula = pigeons(8, 7);
  for (const bool is_short : {false, true}) {
    ProofLog log("");
    Solo solo(is_short ? "symmetry:proof-lemmas=1500" : "symmetry", formula, 1, false, &log);
    ASSERT_EQ(solo.run(kPlenty), Outcome::Refuted);
    EXPECT_EQ(objection(formula, logged(log)), "");
    EXPECT_EQ(solo.context().counters.conflicts > 0, is_short);
    ASSERT_EQ(solo.ports().warnings.size(), is_short ? 1U : 0U);
    EXPECT_TRUE(!is_short ||
                solo.ports().warnings.begin()->starts_with("symmetry stops after 1 cut,"));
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
