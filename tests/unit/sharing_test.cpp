// What several CDCL engines gain from each other: used imports, divided simplification, and cube
// and conquer beside them.
#include <gtest/gtest.h>

#include "cdcl/simplify/division.hpp"
#include "cdcl/solver.hpp"
#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "support/brute_force.hpp"
#include "support/cluster.hpp"
#include "support/proofs.hpp"

namespace posse::testing {
namespace {

struct IdleHost final : cdcl::Callbacks {
  void spend(Ticks /*ticks*/) override {}
};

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

  IdleHost host_;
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

TEST(Division, EachVariableComesFirstForOneSolver) {
  constexpr Var kVariables = 400;
  constexpr uint64_t kParts = 4;
  IdleHost host;
  cdcl::Database db(host, nullptr, false);
  std::vector<Var> all;
  for (Var var = 0; var < kVariables; ++var) all.push_back(db.activate(db.names.new_id(var)));
  std::vector<int> owners(kVariables);
  for (uint64_t part = 1; part <= kParts; ++part) {
    const cdcl::Division division(db, part, kParts);
    const auto distance = [&](Var var) { return division.distance(var); };
    std::vector<Var> order = all;
    division.own_first(order, distance);
    EXPECT_TRUE(std::ranges::is_permutation(order, all));
    EXPECT_TRUE(std::ranges::is_sorted(order, {}, distance));
    EXPECT_EQ(distance(order[kVariables / 6]), 0U);
    for (const Var var : all) owners[var] += distance(var) == 0 ? 1 : 0;
  }
  EXPECT_EQ(owners, std::vector<int>(kVariables, 1));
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

}  // namespace
}  // namespace posse::testing
