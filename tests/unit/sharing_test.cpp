// What several CDCL engines gain from each other: used imports, different searches, and cube and
// conquer beside them.
#include <gtest/gtest.h>

#include <set>

#include "cdcl/solver.hpp"
#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "support/brute_force.hpp"
#include "support/cluster.hpp"
#include "support/proofs.hpp"
#include "support/unpaid.hpp"

namespace posse::testing {
namespace {

class UsedImports : public ::testing::Test {
 protected:
  /// Without 1, 2 or 3 the variable 4 has no value; 5 to 7 are free of that.
  UsedImports() {
    solver_.add(formula_of({{1, 2, 3, 4}, {1, 2, 3, -4}, {5, 6, 7, 1}, {5, 6, 7, -1}}));
  }

  uint64_t used_after(std::initializer_list<int> assumptions) {
    solver_.solve(literals_of(assumptions));
    return solver_.statistics().used_imports;
  }

  Unpaid host_;
  cdcl::Solver solver_{cdcl::without_simplification({.lucky = false}), host_};
};

TEST_F(UsedImports, ALongOneCountsOnceWhenItPropagates) {
  ASSERT_TRUE(solver_.import(literals_of({1, 2, 3}), 2));
  EXPECT_EQ(used_after({1, -2}), 0U);
  EXPECT_EQ(used_after({-1, -2}), 1U);
  EXPECT_EQ(used_after({-2, -3}), 1U);
}

TEST_F(UsedImports, AUnitCountsUnlessItIsKnownAndABinaryInAConflict) {
  solver_.add(
      formula_of({{8, 9}, {8, -9}, {10, 11, 9}, {10, 11, -9}, {-11, 12, 13}, {-11, 12, -13}}));
  ASSERT_TRUE(solver_.import(literals_of({8}), 0));
  ASSERT_FALSE(solver_.import(literals_of({8}), 0));
  ASSERT_TRUE(solver_.import(literals_of({10, 11}), 1));
  EXPECT_EQ(used_after({10}), 1U);
  solver_.add(formula_of({{10, -11, 14}, {10, -11, -14}}));
  EXPECT_EQ(used_after({-10}), 2U);
}

/// Random 3-SAT, which look-ahead splits well, beside so many binary clauses on other variables
/// that `auto` takes it for structured.
Formula splittable(Var variables) {
  Random random(1);
  ClauseList clauses;
  const Formula core = random_ksat(3, variables, variables * 46 / 10, random);
  for (const Clause clause : core) clauses.add(clause);
  for (Var var = variables; var < 5 * variables; var += 2)
    clauses.add({Lit(var, true), Lit(var + 1, true)});
  return {5 * variables, std::move(clauses)};
}

/// The ranks on which cube and conquer has visited a node.
size_t conquering_ranks(const RunResult& result) {
  return std::ranges::count_if(result.ranks.engines, [](const EngineReport& engine) {
    return engine.name == "cdcl" && engine.counters.nodes > 0;
  });
}

TEST(Auto, GivesMoreRanksToCubesWhenSharingDoesNotPay) {
  Job job = job_for(splittable(250), "auto");
  job.settings.share_clauses = false;
  // An analysis on one of their ranks would shift the cubes' time onto a seventh.
  job.settings.without = "xor,counting,symmetry,brute";
  const RunResult result = run_cluster(job, 8);
  EXPECT_EQ(result.verdict.status, Status::Unsatisfiable);
  EXPECT_GT(conquering_ranks(result), 1U);
  EXPECT_LE(conquering_ranks(result), 6U);
}

TEST(Auto, ProvesWithCubesBesideSearchesOfTheWholeFormula) {
  const Formula formula = splittable(170);
  std::string proof;
  const RunResult result = prove(job_for(formula, "auto"), 16, proof);
  ASSERT_EQ(result.verdict.status, Status::Unsatisfiable);
  EXPECT_GT(conquering_ranks(result), 0U);
  EXPECT_EQ(objection(formula, proof), "");
}

TEST(Auto, KeepsOneRankInEightOnCubesWhileTheTreeIsHopeless) {
  const RunResult result = run_cluster(job_for(splittable(700), "auto"), 8, {.most_rounds = 60});
  EXPECT_EQ(conquering_ranks(result), 1U);
  EXPECT_GT(total(result, &Counters::imports_used), 0U);
  EXPECT_LT(total(result, &Counters::imports_used), total(result, &Counters::clauses_imported));
}

/// With phases no CDCL simplifies first, which would take thousands of ranks a minute here.
Job searching_at_once(Job job) {
  job.question.phases = {Lit(0, true)};
  return job;
}

TEST(Auto, GivesNearlyEachOfThousandsOfRanksOtherOptions) {
  constexpr uint32_t kRanks = 4096;
  std::set<std::string> variants;
  for (uint32_t rank = 0; rank < kRanks; ++rank)
    variants.insert(cdcl_variant({rank, kRanks, 1000}));
  EXPECT_GT(variants.size(), kRanks * 99 / 100);
}

TEST(Auto, RepeatsFewerClausesWithVariedSearches) {
  const auto share_repeated = [](const std::string& without) {
    Job job = job_for(splittable(400), "auto");
    job.settings.without = "cubes,novelty,paws,ddfw,probsat,fold" + without;
    const RunResult result = run_cluster(searching_at_once(job), 32, {.most_rounds = 9});
    return static_cast<double>(result.progress.clauses_repeated) /
           static_cast<double>(total(result, &Counters::clauses_exported));
  };
  EXPECT_LT(share_repeated(""), 0.9 * share_repeated(",variety"));
}

class AutoAtScale : public ::testing::TestWithParam<uint32_t> {};

TEST_P(AutoAtScale, RefutesAStructuredFormulaBySharingInBoundedMessages) {
  const uint32_t ranks = GetParam();
  Job job = searching_at_once(job_for(splittable(90), "auto"));
  job.settings.round_scale = 0.05;
  size_t most_literals = 0;
  const auto tap = [&](const Message& message) {
    if (const auto* digest = std::get_if<Digest>(&message))
      most_literals = std::max(most_literals, digest->clauses.clauses.literals.size());
  };
  const RunResult result = run_cluster(job, ranks, {.seed = 1, .tap = tap});
  EXPECT_EQ(result.verdict.status, Status::Unsatisfiable);
  const auto importers = std::ranges::count_if(
      result.ranks.engines,
      [](const EngineReport& engine) { return engine.counters.imports_used > 0; });
  EXPECT_GT(importers, ranks / 2);
  EXPECT_LE(most_literals, literal_budget(ranks, 5) + 2 * size_t{job.formula.variables()});
  EXPECT_LE(result.ranks.traffic.rank_messages, 3 * (result.progress.rounds + 2) + ranks / 50);
}

INSTANTIATE_TEST_SUITE_P(Ranks, AutoAtScale, ::testing::Values(130, 1024, 4096));

}  // namespace
}  // namespace posse::testing
