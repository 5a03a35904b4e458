#include <gtest/gtest.h>

#include <numeric>

#include "cnf/encode.hpp"
#include "generate/graphs.hpp"
#include "generate/random_formulas.hpp"
#include "planning/plan.hpp"
#include "searches/structure/parity_consequences.hpp"
#include "support/brute_force.hpp"
#include "support/proofs.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

std::vector<Parity> random_parities(Var variables, size_t count, uint32_t longest, Random& random) {
  std::vector<Parity> parities(count);
  for (Parity& parity : parities) {
    const Formula row = random_ksat(2 + random.below(longest - 1), variables, 1, random);
    for (const Lit lit : row[0]) parity.vars.push_back(lit.var());
    std::ranges::sort(parity.vars);
    parity.odd = random.chance(0.5);
  }
  return parities;
}

Formula clauses_of(Var variables, const std::vector<Parity>& parities) {
  ClauseList clauses;
  for (const Parity& parity : parities) add_parity(clauses, parity.vars, parity.odd);
  return {variables, std::move(clauses)};
}

TEST(ParityProofs, CoverEveryConsequenceAndContradiction) {
  Random random(1);
  size_t contradictions = 0;
  size_t consequences = 0;
  for (uint32_t trial = 0; trial < 150; ++trial) {
    const Var variables = 7 + trial % 30;
    const auto parities =
        random_parities(variables, variables - 3 + random.below(5), 3 + trial % 4, random);
    const Formula formula = clauses_of(variables, parities);
    Ports ports;
    Context context(formula, {}, 1, ports);
    Allowance plenty(kPlenty);
    const auto unproved = short_consequences(parities, context, plenty);
    ProofLog log("");
    Context proving(formula, {}, 1, ports, &log);
    const auto found = short_consequences(parities, proving, plenty);
    ASSERT_EQ(found.has_value(), unproved.has_value()) << trial;
    if (!found || !unproved) {
      ++contradictions;
      ASSERT_EQ(objection(formula, logged(log)), "") << trial;
      continue;
    }
    ASSERT_EQ(found->literals, unproved->literals) << trial;
    consequences += found->size();
    // A false literal in front leaves the checker no RAT step to fall back on.
    const Lit never(1'000'000, true);
    log.add(std::array{~never});
    for (const Clause clause : *found) {
      std::vector<Lit> lemma{never};
      lemma.insert(lemma.end(), clause.begin(), clause.end());
      log.add(lemma);
    }
    ASSERT_TRUE(objection(formula, logged(log)).ends_with("without a contradiction")) << trial;
  }
  EXPECT_GT(contradictions, 20U);
  EXPECT_GT(consequences, 500U);
}

TEST(ParityProofs, GrowSlowlyWhereResolutionExplodes) {
  std::vector<size_t> sizes;
  for (const uint32_t vertices : {100, 400}) {
    Random random(vertices);
    const Formula formula = shuffled(tseitin(vertices, 4, true, random), random);
    std::string proof;
    ASSERT_TRUE(prove(job_for(formula, "xor:complete=false"), 3, proof).proved);
    EXPECT_EQ(objection(formula, proof), "");
    sizes.push_back(proof.size());
  }
  EXPECT_LT(sizes[1], 8 * sizes[0]);
}

TEST(ParityProofs, JoinThoseOfOtherEngines) {
  Random random(1);
  uint64_t exported = 0;
  for (uint64_t seed = 0; seed < 8; ++seed) {
    ClauseList parities;
    for (const Parity& parity : random_parities(14, 11, 5, random))
      add_parity(parities, parity.vars, parity.odd);
    const Formula formula = extended(random_ksat(3, 200, 900, random), parities);
    Job job = job_for(formula, "xor*2,satz,cdcl", seed);
    job.settings.preprocess = seed % 2 == 0;
    std::string proof;
    const RunResult result = prove(job, 1 + seed % 4, proof);
    ASSERT_TRUE(result.proved) << seed;
    ASSERT_EQ(objection(formula, proof), "") << seed;
    for (const EngineReport& engine : result.ranks.engines)
      exported += engine.name == "xor" ? engine.counters.clauses_exported : 0;
  }
  EXPECT_GT(exported, 0U);
}

TEST(ParityProofs, HoldNothingOfTheSearchForModels) {
  for (uint64_t seed = 0; seed < 5; ++seed) {
    Random random(seed);
    // Chains that project to one short row and one long one, which calls for the decoder.
    ClauseList chains;
    Var variables = 150;
    for (const uint32_t length : {6, 12}) {
      Parity parity{std::vector<Var>(length), true};
      std::iota(parity.vars.begin(), parity.vars.end(), 10 * length);
      encode_parity(parity, variables, chains);
    }
    for (const Clause clause : random_ksat(3, 150, 620, random)) chains.add(clause);
    const Formula formula(variables, std::move(chains));
    ProofLog log("");
    Solo solo("xor:complete=false:budget=0.01", formula, 1, false, &log);
    solo.run(kPlenty);
    ASSERT_GT(solo.context().counters.conflicts, 0U);
    EXPECT_EQ(logged(log), "") << seed;
  }
}

TEST(ParityProofs, LeaveModelsToBeFound) {
  Random random(1);
  std::string proof;
  const Job job = job_for(tseitin(300, 5, false, random), "xor:complete=false");
  EXPECT_EQ(prove(job, 1, proof).verdict.status, Status::Satisfiable);
}

TEST(ParityProofs, AreNotClaimedForWhatIsTooLargeToLog) {
  Random random(1);
  const Job job = job_for(tseitin(8002, 3, true, random), "xor:complete=false");
  EXPECT_EQ(run_cluster(job, 1).verdict.status, Status::Unsatisfiable);
  std::string proof;
  EXPECT_EQ(prove(job, 1, proof).verdict.status, Status::Unknown);
}

TEST(ParityProofs, ComeFromEveryXorOfTheRun) {
  Job job = job_for(formula_of({{1, 2}}), "walksat,xor*3");
  job.settings.proving = true;
  const Plan plan(job, 2);
  const auto engines = [&](uint32_t rank) {
    std::string text;
    for (const Slot& slot : plan.slots(rank)) text += slot.engine.text() + " ";
    return text;
  };
  EXPECT_EQ(engines(0), "walksat xor:complete=false cdcl ");
  EXPECT_EQ(engines(1), "xor:complete=false xor:complete=false cdcl ");
  EXPECT_EQ(plan.switched_off(), "xor's largest systems, xor's own CDCL");
}

}  // namespace
}  // namespace posse::testing
