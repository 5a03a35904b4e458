// posse::Solver in one process. tests/embed/collective.cpp has it on a communicator.
#include "posse/incremental.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <thread>

#include "generate/random_formulas.hpp"
#include "support/brute_force.hpp"

namespace posse::testing {
namespace {

/// Unsatisfiable, and far beyond any engine, if variable 2000 is true.
void add_endless(Solver& solver) {
  Random random(1);
  for (std::vector<int> clause : numbers_of(random_ksat(3, 1200, 5700, random))) {
    clause.push_back(-2000);
    solver.add_clause(clause);
  }
}

TEST(Incremental, AnswersQueriesBetweenClauses) {
  Solver solver;
  EXPECT_EQ(solver.solve(), Status::Satisfiable);
  solver.add_clause({1, 2});
  solver.add_clause({-2, 3});
  ASSERT_EQ(solver.solve({-1}), Status::Satisfiable);
  EXPECT_EQ(solver.model(), (std::vector{-1, 2, 3}));
  EXPECT_TRUE(solver.value(-1) && solver.value(3) && solver.value(-99));
  ASSERT_EQ(solver.solve({7, -3, -1}), Status::Unsatisfiable);
  std::vector<int> failed = solver.failed();
  std::ranges::sort(failed);
  EXPECT_EQ(failed, (std::vector{-3, -1}));
  Cnf more;
  more.add_clause({-1});
  more.add_clause({-3});
  solver.add(more);
  ASSERT_EQ(solver.solve({7}), Status::Unsatisfiable);
  EXPECT_TRUE(solver.failed().empty());
}

TEST(Incremental, FollowsPhases) {
  Solver solver;
  solver.add_clause({1, 2, 3});
  for (const std::vector<int>& phases : {std::vector{-1, 2, -3}, {1, -2, 3}}) {
    solver.set_phases(phases);
    ASSERT_EQ(solver.solve(), Status::Satisfiable);
    EXPECT_EQ(solver.model(), phases);
  }
}

TEST(Incremental, AFaultIsThrownAndLosesNothing) {
  SolveOptions options;
  options.portfolio = "ipasir:library=/no/such/library.so";
  EXPECT_THROW(Solver{options}, UserError);
  Solver solver;
  EXPECT_THROW(solver.model(), UserError);
  solver.add_clause({1});
  ASSERT_EQ(solver.solve(), Status::Satisfiable);
  EXPECT_THROW(solver.add_clause({-1, 0}), UserError);
  EXPECT_THROW(solver.solve({-1, INT32_MIN}), UserError);
  EXPECT_THROW(solver.set_time_limit(-1), UserError);
  EXPECT_THROW(solver.failed(), UserError);
  EXPECT_TRUE(solver.value(1));
  EXPECT_EQ(solver.solve(), Status::Satisfiable);
}

TEST(Incremental, GoesOnAfterEachWayOfStopping) {
  SolveOptions options;
  bool throwing = false;
  options.on_progress = [&](const SolveProgress&) {
    if (throwing) throw std::runtime_error("enough");
  };
  Solver solver(options);
  add_endless(solver);
  const auto expect_stop = [&](const std::string& reason) {
    ASSERT_EQ(solver.solve({2000}), Status::Unknown);
    EXPECT_EQ(solver.reason(), reason);
    solver.set_time_limit(std::nullopt);
    EXPECT_EQ(solver.solve({-2000}), Status::Satisfiable);
  };
  solver.interrupt();
  expect_stop("interrupted");
  {
    const std::jthread other([&] {
      std::this_thread::sleep_for(std::chrono::milliseconds(200));
      solver.interrupt();
    });
    expect_stop("interrupted");
  }
  solver.set_time_limit(0.02);
  expect_stop("time limit reached");
  throwing = true;
  EXPECT_THROW(solver.solve({2000}), std::runtime_error);
  throwing = false;
  EXPECT_EQ(solver.solve({-2000}), Status::Satisfiable);
}

TEST(Incremental, TellsOfLearnedClausesThatFollowWithoutTheAssumptions) {
  uint64_t heard = 0;
  for (uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const Formula formula = random_ksat(4, 16, 140, random);
    const Models models(formula);
    Solver solver;
    solver.on_learned(4, [&](std::span<const int> clause) {
      ++heard;
      EXPECT_LE(clause.size(), 4U);
      EXPECT_TRUE(models.imply(literals_of({clause.begin(), clause.end()})));
    });
    for (const std::vector<int>& clause : numbers_of(formula)) solver.add_clause(clause);
    solver.solve({1, -2});
  }
  EXPECT_GT(heard, 0U);
}

}  // namespace
}  // namespace posse::testing
