#include <gtest/gtest.h>

#include <fstream>

#include "exchange/cube_tree.hpp"
#include "generate/random_formulas.hpp"
#include "posse/error.hpp"
#include "support/brute_force.hpp"
#include "support/checkpoints.hpp"
#include "support/cluster.hpp"
#include "support/effort.hpp"

namespace posse::testing {
namespace {

Formula sample_formula() { return formula_of({{1, 2}, {1, -2}, {-1, 3, 4}, {5, 6, -7}}); }

std::string sample_text() {
  std::ifstream file(POSSE_SAMPLES "/checkpoint-1");
  return {std::istreambuf_iterator<char>(file), {}};
}

/// Runs for `rounds` from the last checkpoint on the `disk`.
RunResult continue_for(Job job, Disk& disk, uint32_t ranks, uint64_t rounds) {
  job.settings.checkpointing = true;
  return run_cluster(job, ranks, {.seed = rounds, .most_rounds = rounds, .disk = &disk});
}

TEST(Checkpoint, OfFormat1Opens) {
  const Checkpoint checkpoint = parse_checkpoint(sample_text(), FormulaStamp::of(sample_formula()));
  EXPECT_EQ(numbers_of(Formula(7, checkpoint.state.clauses)),
            (std::vector<std::vector<int>>{{1}, {3, 4}}));
  EXPECT_EQ(checkpoint.state.open, (std::vector{literals_of({1, -3}), literals_of({1, 3, 5})}));
  ASSERT_EQ(checkpoint.state.elites.size(), 1U);
  EXPECT_EQ(checkpoint.state.elites[0].falsified, 1U);
  EXPECT_EQ(checkpoint.state.elites[0].unpack(), (Assignment{1, 1, 0, 0, 0, 1, 1}));
}

TEST(Checkpoint, IsRefusedAfterAnyCutOrFlippedBit) {
  const std::string text = sample_text();
  const FormulaStamp stamp = FormulaStamp::of(sample_formula());
  ASSERT_FALSE(text.empty());
  for (size_t i = 0; i < text.size(); ++i) {
    EXPECT_THROW(parse_checkpoint(text.substr(0, i), stamp), UserError);
    for (int bit = 0; bit < 8; ++bit) {
      std::string damaged = text;
      damaged[i] = static_cast<char>(damaged[i] ^ 1 << bit);
      EXPECT_THROW(parse_checkpoint(damaged, stamp), UserError);
    }
  }
  EXPECT_THROW(parse_checkpoint(
                   text, FormulaStamp::of(formula_of({{1, 2}, {1, -2}, {-1, 3, 4}, {5, 6, 7}}))),
               UserError);
}

TEST(CubeTree, GivesWhatIsLeft) {
  CubeTree tree;
  EXPECT_EQ(tree.complement(), std::vector<Cube>(1));
  EXPECT_TRUE(tree.add(literals_of({1, 2, 3})));
  EXPECT_FALSE(tree.add(literals_of({1, 4})));
  EXPECT_EQ(tree.complement(),
            (std::vector{literals_of({-1}), literals_of({1, -2}), literals_of({1, 2, -3})}));
  EXPECT_TRUE(tree.add(literals_of({1})));
  EXPECT_TRUE(tree.add(literals_of({-1})));
  EXPECT_TRUE(tree.complement().empty());
}

TEST(Checkpoint, ThreeInterruptionsCostFewNodes) {
  Random random(1);
  Job job = job_for(random_ksat(3, 300, 1400, random), "lookahead");
  const RunResult whole = run_cluster(job, 1);
  ASSERT_EQ(whole.verdict.status, Status::Unsatisfiable);
  const uint64_t uninterrupted = total(whole, &Counters::nodes);
  uint64_t nodes = 0;
  Disk disk;
  for (const auto& [ranks, rounds] : {std::pair{1U, 50U}, {3U, 28U}, {2U, 36U}}) {
    const RunResult part = continue_for(job, disk, ranks, rounds);
    ASSERT_EQ(part.verdict.status, Status::Unknown);
    nodes += total(part, &Counters::nodes);
  }
  EXPECT_GT(nodes, uninterrupted / 2);
  const RunResult last = continue_for(job, disk, 4, UINT64_MAX);
  EXPECT_EQ(last.verdict.status, Status::Unsatisfiable);
  EXPECT_LE(nodes + total(last, &Counters::nodes), uninterrupted * 13 / 10);
}

TEST(Checkpoint, NeverLosesAModel) {
  uint64_t interruptions = 0;
  for (uint64_t seed = 0; seed < seeds(15); ++seed) {
    Random random(seed);
    const Formula formula = random_ksat(3, 170, 725, random);
    const Verdict truth = run_cluster(job_for(formula, "cdcl"), 1).verdict;
    Job job = job_for(formula, "satz,dp,chsat:propagate=1:shorten=1", seed);
    Disk disk;
    disk.checkpoints = {Checkpoint()};
    Status status = Status::Unknown;
    for (uint32_t run = 0; status == Status::Unknown; ++run, ++interruptions) {
      status = continue_for(job, disk, 1 + run % 4, 8 + 2 * run).verdict.status;
      if (truth.status != Status::Satisfiable) continue;
      const auto holds_in_model = [&](Lit lit) { return holds(truth.model, lit); };
      ASSERT_TRUE(std::ranges::any_of(disk.checkpoints.back().state.open, [&](const Cube& cube) {
        return std::ranges::all_of(cube, holds_in_model);
      }));
      for (const Clause clause : disk.checkpoints.back().state.clauses)
        ASSERT_TRUE(satisfies(truth.model, clause));
    }
    EXPECT_EQ(status, truth.status);
  }
  EXPECT_GT(interruptions, 2 * seeds(15));
}

TEST(Checkpoint, HandsOnClausesAndAssignments) {
  Random random(1);
  Job job = job_for(random_ksat(3, 400, 1900, random), "cdcl,hsat:averaging=true:max-flips=100");
  Disk disk;
  continue_for(job, disk, 2, 15);
  ASSERT_FALSE(disk.checkpoints.back().state.clauses.empty());
  const Elite best = disk.checkpoints.back().state.elites.at(0);
  EXPECT_EQ(count_falsified(job.formula, best.unpack()), best.falsified);
  const uint32_t clauses = disk.checkpoints.back().state.clauses.size();
  disk.checkpoints.back().state.search.reset();  // it would pass over those that it has satisfied

  job.settings.share_clauses = job.settings.share_assignments = false;
  const RunResult resumed = continue_for(job, disk, 2, 5);
  EXPECT_EQ(resumed.ranks.engines[0].counters.clauses_imported, clauses);
  EXPECT_GT(resumed.ranks.engines[1].counters.seeded_restarts, 0U);
  EXPECT_LE(resumed.ranks.best->falsified, best.falsified);
  EXPECT_EQ(disk.checkpoints.back().state.clauses.size(), clauses);
}

}  // namespace
}  // namespace posse::testing
