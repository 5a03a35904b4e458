#include <gtest/gtest.h>

#include "driver/checked.hpp"
#include "generate/random_formulas.hpp"
#include "support/brute_force.hpp"
#include "support/cluster.hpp"

namespace posse::testing {
namespace {

TEST(Faults, RanksThatAnswerAtOnceGiveOneVerdict) {
  Job job = job_for(formula_of({{1, 2}, {-1, 3}}), "walksat");
  job.settings.deterministic = false;
  int verdicts = 0;
  const auto count = [&](const Message& message) {
    verdicts += std::holds_alternative<Verdict>(message) ? 1 : 0;
  };
  const RunResult result = run_cluster(job, 7, {.longest_delay = 30, .tap = count});
  EXPECT_GE(verdicts, 2);
  EXPECT_EQ(count_falsified(job.formula, result.verdict.model), 0U);
  EXPECT_EQ(result.ranks.engines.size(), 7U);
}

TEST(Faults, AnAnswerReachesRanksThatAreStartingOrPreprocessing) {
  Random random(1);
  Job job = job_for(random_ksat(3, 3000, 8000, random), "probsat:original=true,satz*2");
  job.settings.deterministic = false;
  job.settings.preprocess = true;
  const RunResult result = run_cluster(job, 3, {.slow_rank = 2});
  EXPECT_EQ(result.verdict.status, Status::Satisfiable);
  EXPECT_EQ(result.progress.rounds, 0U);
  EXPECT_GT(result.ranks.engines[1].seconds, 0);
  EXPECT_EQ(total(result, &Counters::nodes), 0U);
  EXPECT_EQ(result.ranks.engines[2].seconds, 0);
}

TEST(Faults, AVerySlowRankOnlyDelays) {
  Random random(1);
  Job job = job_for(random_ksat(3, 150, 750, random), "lookahead");
  job.settings.proving = true;
  for (uint32_t slow = 0; slow < 5; ++slow) {
    job.settings.deterministic = slow % 2 == 0;
    std::string proof;
    const RunResult result =
        run_cluster(job, 5, {.seed = slow, .slow_rank = slow, .proof = &proof});
    EXPECT_EQ(result.verdict.status, Status::Unsatisfiable);
    EXPECT_TRUE(result.proved);
  }
}

TEST(Faults, AWrongModelBecomesAFailure) {
  const Formula formula = formula_of({{1}, {-2}});
  Verdict verdict;
  verdict.status = Status::Satisfiable;
  for (const Assignment& model : {Assignment{1, 1}, Assignment{1}}) {
    verdict.model = model;
    EXPECT_TRUE(checked(verdict, formula).failed);
  }
  verdict.model = {1, 0};
  EXPECT_EQ(checked(verdict, formula).status, Status::Satisfiable);
  Constraints odd;
  odd.parities.add(literals_of({1, -2}));
  EXPECT_TRUE(checked(verdict, formula, odd).failed);
}

}  // namespace
}  // namespace posse::testing
