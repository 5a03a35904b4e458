#include <gtest/gtest.h>

#include <climits>

#include "posse/solver.hpp"

namespace posse {
namespace {

/// With one hole too few, and too large for the engine that the tests choose.
Cnf pigeons() {
  constexpr int kHoles = 20;
  Cnf cnf;
  for (int pigeon = 0; pigeon <= kHoles; ++pigeon) {
    std::vector<int> somewhere;
    for (int hole = 1; hole <= kHoles; ++hole) {
      somewhere.push_back(kHoles * pigeon + hole);
      for (int other = 0; other < pigeon; ++other)
        cnf.add_clause({-somewhere.back(), -(kHoles * other + hole)});
    }
    cnf.add_clause(somewhere);
  }
  return cnf;
}

TEST(Library, SolvesRepeatedlyAndCopiesAreIndependent) {
  Cnf cnf;
  EXPECT_EQ(solve(cnf).status, Status::Satisfiable);
  cnf.add_clause({1, 2});
  cnf.add_clause({-1});
  Cnf copy = cnf;
  copy.add_clause({-2});
  EXPECT_EQ(solve(copy).status, Status::Unsatisfiable);
  EXPECT_EQ(solve(cnf).model, (std::vector{-1, 2}));
  EXPECT_EQ(cnf.clauses(), 2U);
}

TEST(Library, ReadsAFile) {
  const Cnf cnf = Cnf::read(POSSE_SAMPLES "/../fuzz/seeds/dimacs-loose");
  EXPECT_EQ(cnf.variables(), 2);
  EXPECT_EQ(cnf.warnings().size(), 1U);
  EXPECT_EQ(solve(cnf).model.at(1), 2);
}

TEST(Library, ThrowsForBadInput) {
  Cnf cnf;
  EXPECT_THROW(cnf.add_clause({1, 0}), UserError);
  EXPECT_THROW(cnf.add_clause({INT_MIN}), UserError);
  EXPECT_EQ(cnf.clauses(), 0U);
  EXPECT_THROW(Cnf::read("/nonexistent"), UserError);
  SolveOptions options;
  options.portfolio = "walksat:noise=7";
  EXPECT_THROW(solve(cnf, options), UserError);
}

TEST(Library, EndsOnRequest) {
  SolveOptions options;
  options.portfolio = "walksat,cdcl";
  bool seen = false;
  options.on_progress = [&](const SolveProgress& progress) {
    seen = progress.best_falsified.has_value();
  };
  options.cancelled = [&] { return seen; };
  EXPECT_EQ(solve(pigeons(), options).reason, "cancelled");
  options.cancelled = {};
  options.on_progress = [](const SolveProgress& /*progress*/) { throw std::range_error("mine"); };
  EXPECT_THROW(solve(pigeons(), options), std::range_error);
  options.time_limit = 0;
  EXPECT_EQ(solve(pigeons(), options).reason, "time limit reached");
}

}  // namespace
}  // namespace posse
