#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "base/memory_grant.hpp"
#include "cdcl/simplify/window_solver.hpp"
#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "support/cluster.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

using Relief = MemoryWatch::Relief;

Formula unsatisfiable(Var variables) {
  Random random(1);
  return random_ksat(3, variables, 5 * variables, random);
}

TEST(Memory, TheLeastControlGroupAboveHolds) {
  const std::filesystem::path root =
      ::testing::TempDir() + "posse-cgroups-" + std::to_string(getpid());
  const auto write = [&](const char* path, const char* text) {
    std::filesystem::create_directories((root / path).parent_path());
    std::ofstream(root / path) << text;
  };
  EXPECT_EQ(cgroup_memory(root), UINT64_MAX);
  write("proc/self/cgroup", "0::/slurm/job/step\n");
  write("sys/fs/cgroup/slurm/job/step/memory.max", "max\n");
  write("sys/fs/cgroup/slurm/job/memory.max", "7000\n");
  write("sys/fs/cgroup/slurm/memory.max", "9000\n");
  EXPECT_EQ(cgroup_memory(root), 7000U);
  write("proc/self/cgroup", "5:cpu:/\n4:memory:/box\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "5000\n");
  EXPECT_EQ(cgroup_memory(root), 5000U);
  std::filesystem::remove_all(root);
}

TEST(Memory, ClausesGoBeforeEngines) {
  MemoryWatch watch;
  EXPECT_EQ(watch.judge(0.5, false), Relief::None);
  EXPECT_EQ(watch.judge(0.9, false), Relief::Forget);
  EXPECT_EQ(watch.judge(0.9, true), Relief::None);
  EXPECT_EQ(watch.judge(0.7, false), Relief::None);
  EXPECT_EQ(watch.judge(0.84, false), Relief::Forget);
  EXPECT_EQ(watch.judge(0.89, false), Relief::ShedEngine);
}

TEST(Memory, APeakThatRecursHalvesTheClausesOnce) {
  MemoryWatch watch;
  EXPECT_EQ(watch.judge(0.65, false), Relief::Forget);
  for (int peak = 0; peak < 3; ++peak) {
    EXPECT_EQ(watch.judge(0.55, false), Relief::None);
    EXPECT_EQ(watch.judge(0.66, false), Relief::None);
  }
  EXPECT_EQ(watch.judge(0.71, false), Relief::Forget);
}

TEST(Memory, APeakBelowTheLimitStopsNoEngineThatCanForget) {
  MemoryWatch watch;
  for (int peak = 0; peak < 3; ++peak) {
    EXPECT_EQ(watch.judge(0.89, false), Relief::Forget);
    EXPECT_EQ(watch.judge(0.92, true), Relief::None);
    EXPECT_EQ(watch.judge(0.55, false), Relief::None);
  }
  EXPECT_EQ(watch.judge(0.89, false), Relief::Forget);
  EXPECT_EQ(watch.judge(0.95, true), Relief::ShedEngine);
}

TEST(Memory, AGuardRefusesWhatWouldBreakTheLimit) {
  const MemoryLimit limit{peak_resident_bytes() * 2 + (64 << 20)};
  {
    const AllocationGuard guard(limit);
    EXPECT_NO_THROW(admit_allocation(2 << 20));
    EXPECT_THROW(admit_allocation(limit.bytes), std::bad_alloc);
  }
  EXPECT_NO_THROW(admit_allocation(limit.bytes));
}

TEST(Memory, EnginesThatForgetStillRefute) {
  for (const char* engine : {"cdcl", "symmetry", "chsat:propagate=1:shorten=1:retrace=1"}) {
    Solo solo(engine, unsatisfiable(200));
    while (solo.context().counters.conflicts < 500) solo.run(100'000);
    const EngineSpec spec = parse_engine(engine);
    ASSERT_TRUE(spec.kind->abilities.forgets(spec.options));
    ++solo.ports().forget_requests;
    EXPECT_EQ(solo.run(to_ticks(100)), Outcome::Refuted);
    EXPECT_EQ(solo.context().counters.clause_sheddings, 1U);
  }
}

TEST(Memory, AShedTreeSearchLeavesNoPartOfItsSubtreeBehind) {
  for (const Ticks ticks : {1'000'000, 3'000'000, 30'000'000}) {
    const EngineSpec engine = parse_engine("satz:depth=3:resolvents=false");
    EngineTask runner(engine.kind->make, unsatisfiable(300), engine.options, 1);
    const SubtreeOutbox& port = runner.ports().subtrees;
    const Cube granted = ticks < 30'000'000 ? Cube() : Cube{Lit(0, true)};
    runner.ports().grants.grant = Grant{granted};
    Cover cover;
    if (!granted.empty()) cover.add({Lit(0, false)});
    runner.run(ticks);
    runner.abandon();
    EXPECT_FALSE(port.donated.empty());
    for (const auto* cubes : {&port.donated, &port.refuted}) {
      for (const Cube& cube : *cubes) cover.add(cube);
    }
    EXPECT_EQ(cover.cubes(), std::set<Cube>{Cube()});
  }
}

TEST(Memory, WithoutEnginesTheRunEndsAsUnknown) {
  Job job = job_for(unsatisfiable(600), "classic");
  job.settings.memory_limit = 1000;
  const RunResult result = run_cluster(job, 3);
  EXPECT_EQ(result.verdict.reason, Verdict::kOutOfMemory);
  EXPECT_TRUE(std::ranges::all_of(result.ranks.engines, &EngineReport::shed));
}

/// The budgets of simplification grow with the length of a run.
TEST(Memory, SweepingGivesAHardWindowUpWhateverItsBudget) {
  struct : cdcl::Callbacks {
    void spend(Ticks /*ticks*/) override {}
  } host;
  cdcl::Clock clock(host);
  cdcl::WindowSolver solver(clock, 1);
  const Formula formula = pigeons(15, 14);
  solver.reset(formula.variables());
  for (const Clause clause : formula) solver.add(clause);
  const cdcl::Budget budget(clock, 2'000'000'000);
  EXPECT_EQ(solver.solve({}, budget), Status::Unknown);
  EXPECT_FALSE(budget.exhausted());
  EXPECT_LT(solver.clauses().literals.size(), 200'000U);
}

}  // namespace
}  // namespace posse::testing
