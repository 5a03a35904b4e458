#include <gtest/gtest.h>

#include <climits>

#include <filesystem>
#include <fstream>

#include "api/arguments.hpp"
#include "check/checker.hpp"
#include "check/parts/parts_checker.hpp"
#include "posse/run.hpp"

namespace posse {
namespace {

/// With one hole too few. By default it is too large for the engines that the tests choose.
Cnf pigeons(int holes = 20) {
  Cnf cnf;
  for (int pigeon = 0; pigeon <= holes; ++pigeon) {
    std::vector<int> somewhere;
    for (int hole = 1; hole <= holes; ++hole) {
      somewhere.push_back(holes * pigeon + hole);
      for (int other = 0; other < pigeon; ++other)
        cnf.add_clause({-somewhere.back(), -(holes * other + hole)});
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

class LibraryFiles : public ::testing::Test {
 protected:
  LibraryFiles() { std::filesystem::create_directories(folder_); }
  ~LibraryFiles() override { std::filesystem::remove_all(folder_); }

  std::string folder_ = ::testing::TempDir() + "posse-library-" + std::to_string(getpid()) + "/";
  RunOptions options_;
};

TEST_F(LibraryFiles, AProofIsWrittenInEachFormAndOnlyForUnsat) {
  const Cnf cnf = pigeons(5);
  for (const char* name : {"binary", "text", "binary.xz"}) {
    options_.proof_path = folder_ + name;
    options_.proof_format = name[0] == 't' ? ProofFormat::Text : ProofFormat::Binary;
    const RunReport report = run(cnf, options_);
    EXPECT_EQ(report.status, Status::Unsatisfiable);
    ASSERT_TRUE(report.proof_written);
    EXPECT_GT(check_proof(CnfAccess::formula(cnf), open_file(options_.proof_path), name), 0U);
  }
  EXPECT_EQ(std::ifstream(folder_ + "binary").get(), 'a');
  EXPECT_NE(std::ifstream(folder_ + "text").get(), 'a');

  options_.proof_path = folder_ + "none";
  EXPECT_FALSE(run(Cnf(), options_).proof_written);
  EXPECT_FALSE(std::filesystem::exists(options_.proof_path));
}

TEST_F(LibraryFiles, AProofMayStayInParts) {
  const Cnf cnf = pigeons(5);
  options_.proof_path = folder_ + "parts/";
  options_.proof_format = ProofFormat::Parts;
  ASSERT_TRUE(run(cnf, options_).proof_written);
  const Formula formula = CnfAccess::formula(cnf);
  const PartsVerdict verdict = check_parts(formula, Manifest::open(folder_ + "parts", formula), {});
  EXPECT_EQ(verdict.fault, "");
  EXPECT_GT(verdict.additions, 0U);
}

TEST_F(LibraryFiles, ARunResumesFromItsCheckpointAndNoOtherFormulaDoes) {
  options_.checkpoint_path = folder_ + "state";
  options_.portfolio = "walksat:max-flips=100:max-tries=1";
  const RunReport first = run(pigeons(5), options_);
  EXPECT_EQ(first.status, Status::Unknown);
  EXPECT_FALSE(first.resumed);

  options_.portfolio = "cdcl";
  const RunReport second = run(pigeons(5), options_);
  EXPECT_EQ(second.status, Status::Unsatisfiable);
  EXPECT_TRUE(second.resumed);
  EXPECT_THROW(run(pigeons(4), options_), UserError);
}

TEST_F(LibraryFiles, ABadPathIsThrownAndAFailedWriteKeepsTheAnswer) {
  options_.proof_path = folder_ + "missing/proof";
  EXPECT_THROW(run(pigeons(3), options_), UserError);
  options_.proof_path = options_.checkpoint_path = folder_ + "both";
  EXPECT_THROW(run(pigeons(3), options_), UserError);

  options_.checkpoint_path.clear();
  options_.proof_path = "/dev/full";
  const RunReport report = run(pigeons(3), options_);
  EXPECT_EQ(report.status, Status::Unsatisfiable);
  EXPECT_FALSE(report.proof_written);
  EXPECT_EQ(report.file_error, "/dev/full: cannot write: No space left on device");
}

TEST_F(LibraryFiles, WhatAProofRulesOutIsAWarning) {
  options_.proof_path = folder_ + "proof";
  options_.portfolio = "dp:model-splitting=full";
  const RunReport report = run(pigeons(3), options_);
  EXPECT_TRUE(report.proof_written);
  ASSERT_EQ(report.warnings.size(), 1U);
  EXPECT_TRUE(report.warnings[0].ends_with("model-splitting"));
}

TEST(Library, CountsWhatEachEngineDid) {
  RunOptions options;
  options.portfolio = "walksat,cdcl";
  options.deterministic = true;
  const Statistics statistics = run(pigeons(6), options).statistics;
  ASSERT_EQ(statistics.engines.size(), 2U);
  EXPECT_EQ(statistics.best_falsified, 1U);
  EXPECT_FALSE(statistics.engines[0].won);
  EXPECT_GT(statistics.engines[0].counters.at("flips"), 0U);
  EXPECT_EQ(statistics.engines[1].name, "cdcl");
  EXPECT_TRUE(statistics.engines[1].won);
  EXPECT_GT(statistics.engines[1].counters.at("conflicts"), 0U);
  EXPECT_GT(statistics.engines[1].counters.at("cdcl.decisions"), 0U);
}

}  // namespace
}  // namespace posse
