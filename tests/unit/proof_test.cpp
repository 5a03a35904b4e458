#include <gtest/gtest.h>

#include "base/text.hpp"
#include "generate/random_formulas.hpp"
#include "proof/drat.hpp"
#include "proof/lemmas.hpp"
#include "support/brute_force.hpp"
#include "support/cluster.hpp"
#include "support/proofs.hpp"

namespace posse::testing {
namespace {

Formula overconstrained(Var variables, uint64_t seed = 1) {
  Random random(seed);
  return random_ksat(3, variables, 5 * variables, random);
}

class Proofs : public ::testing::TestWithParam<const char*> {};

TEST_P(Proofs, OfSmallFormulasPass) {
  int proved = 0;
  for (uint64_t seed = 0; seed < 48; ++seed) {
    const Formula formula = small_formula(seed);
    Job job = job_for(formula, GetParam(), seed);
    job.settings.preprocess = seed % 3 == 0;
    std::string proof;
    const RunResult result = prove(job, 1 + seed % 5, proof);
    ASSERT_EQ(result.proved, !Models(formula).satisfiable()) << seed;
    if (result.proved) {
      ASSERT_EQ(objection(formula, proof), "") << seed;
    }
    proved += result.proved ? 1 : 0;
  }
  EXPECT_GT(proved, 10);
}

TEST_P(Proofs, OfSearchesOverManyRoundsPass) {
  for (const uint32_t ranks : {1, 5}) {
    const Formula formula = overconstrained(170, ranks);
    Job job = job_for(formula, GetParam());
    job.settings.preprocess = ranks == 5;
    std::string proof;
    ASSERT_TRUE(prove(job, ranks, proof).proved);
    EXPECT_EQ(objection(formula, proof), "");
    EXPECT_TRUE(steps_as_text(proof).ends_with("\n0\n"));
  }
}

INSTANTIATE_TEST_SUITE_P(
    Portfolios, Proofs,
    ::testing::Values("auto", "classic", "lookahead", "satz,dp:model-splitting=full,walksatz",
                      "cdcl:simplify=1,cdcl:mode=stable,walksat",
                      "cdcl:cubes=true:cube-conflicts=20:original=false,lookahead",
                      "chsat:propagate=1:shorten=1:retrace=1:max-nogoods=100",
                      "xor,counting,symmetry"));

TEST(Proofs, OfThePublishedChSatPass) {
  const Formula formula = overconstrained(14, 2);
  for (const char* engine : {"chsat", "chsat:forced=figure", "chsat:shorten=true"}) {
    std::string proof;
    ASSERT_TRUE(prove(job_for(formula, engine), 2, proof).proved);
    EXPECT_EQ(objection(formula, proof), "") << engine;
  }
}

TEST(Proofs, OfSeveralBatchesCrossSixteenRanks) {
  const Formula formula = overconstrained(310);
  std::string proof;
  const RunResult result = prove(job_for(formula, "lookahead*3,cdcl"), 16, proof);
  EXPECT_GT(proof.size(), 1U << 20);
  EXPECT_GT(total(result, &Counters::clauses_imported), 0U);
  EXPECT_EQ(objection(formula, proof), "");
}

TEST(Proofs, DoNotChangeALookAheadSearch) {
  const Job job = job_for(overconstrained(170), "lookahead");
  std::string proof;
  EXPECT_EQ(total(prove(job, 3, proof), &Counters::nodes),
            total(run_cluster(job, 3), &Counters::nodes));
}

TEST(Lemmas, DeleteOnlyTheirOwnCopies) {
  ProofLog log("");
  Lemmas lemmas(log);
  lemmas.add(literals_of({1, -200}));
  lemmas.add(literals_of({3}));
  for (const auto& clause : {std::vector{4, 5}, {3}, {-200, 1}, {1, -200}})
    lemmas.remove(literals_of(clause));
  log.add({});
  log.add(literals_of({6}));
  EXPECT_EQ(logged(log), "1 -200 0\n3 0\nd -200 1 0\n0\n");
}

TEST(ProofLog, NeverDeletesAUnit) {
  ProofLog log("");
  for (const auto& clause : {std::vector{1, -2}, {3}}) {
    log.add(literals_of(clause));
    log.remove(literals_of(clause));
  }
  EXPECT_EQ(logged(log), "1 -2 0\nd 1 -2 0\n3 0\n");
}

TEST(Checker, RejectsDamagedProofs) {
  const Formula formula = overconstrained(120);
  std::string binary;
  ASSERT_TRUE(prove(job_for(formula, "lookahead:double-looks=0"), 1, binary).proved);
  const std::string text = steps_as_text(binary);
  ASSERT_EQ(objection(formula, text), "");
  for (const std::string& proof : {text, binary}) {
    EXPECT_NE(objection(formula, proof.substr(0, proof.size() / 2)), "");
    EXPECT_NE(objection(overconstrained(120, 2), proof), "");
  }
  EXPECT_NE(objection(formula, text.substr(text.find('\n', text.size() / 2))), "");
  EXPECT_EQ(objection(formula, "1 0\n" + text),
            "p:1: this clause does not follow: it is neither RUP nor RAT");
  EXPECT_EQ(objection(formula, ""), "p:1: the proof ends without a contradiction");
  EXPECT_NE(objection(formula, "0\n"), "");
}

TEST(Checker, HonoursDeletionsAndCountsCopies) {
  const Formula formula = formula_of({{1, 2}, {1, -2, 1}, {-1, 2}, {-1, -2}});
  EXPECT_EQ(objection(formula, "1 0\n0\n"), "");
  EXPECT_NE(objection(formula, "d -2 1 0\n1 0\n0\n"), "");
  EXPECT_EQ(objection(formula, "1 -2 0\nd -2 1 0\n1 0\n0\n"), "");
  EXPECT_EQ(objection(formula,
                      "\xef\xbb\xbf"
                      "c saved on Windows\r\n1 0\r\n0\r\n"),
            "");
}

TEST(Checker, TakesRatStepsOnTheirFirstLiteral) {
  const Formula formula = formula_of({{1, 2, 3},
                                      {1, 2, -3},
                                      {1, -2, 3},
                                      {1, -2, -3},
                                      {-1, 2, 3},
                                      {-1, 2, -3},
                                      {-1, -2, 3},
                                      {-1, -2, -3}});
  const std::string rest = "1 2 0\n1 0\n2 0\n0\n";
  EXPECT_EQ(objection(formula, "2000000000 0\n" + rest), "");
  EXPECT_EQ(objection(formula, "4 5 0\n-4 -5 0\n" + rest), "");
  EXPECT_NE(objection(formula, "4 5 0\n-4 6 0\n" + rest), "");
  EXPECT_NE(objection(formula, "4 0\n-4 0\n0\n"), "");
}

TEST(Checker, HoldsADefinitionAgainstEveryClauseOfItsVariable) {
  const Formula formula = formula_of({{1, 2, 3}, {-1, -2, -3}});
  const auto fails = [&](const std::string& proof) {
    return objection(formula, proof).ends_with("neither RUP nor RAT");
  };
  EXPECT_FALSE(fails("4 1 0\n4 2 0\n-4 -1 -2 0\n"));
  for (const std::string between : {"", "1 2 3 0\n", "5 1 0\n", "4 3 0\nd 4 3 0\n1 2 3 4 0\n"})
    EXPECT_TRUE(fails("4 1 0\n" + between + "4 2 0\n-4 -2 0\n")) << between;
}

TEST(Checker, PassesNoRandomProofOfASatisfiableFormula) {
  Random random(1);
  for (uint64_t seed = 0; seed < 200; ++seed) {
    const Formula formula = small_formula(seed, 7);
    if (!Models(formula).satisfiable()) continue;
    // It keeps each step that the checker admits, and so grows a long valid derivation.
    std::string proof;
    for (int step = 0; step < 40; ++step) {
      std::string longer = proof;
      append_step(longer, kAddStep, random_ksat(1 + random.below(3), 9, 1, random)[0]);
      const std::string message = objection(formula, longer);
      ASSERT_NE(message, "");
      if (message.ends_with("without a contradiction")) proof = longer;
    }
  }
}

}  // namespace
}  // namespace posse::testing
