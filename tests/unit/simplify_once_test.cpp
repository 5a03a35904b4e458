// Under `auto` one engine simplifies for all, and those that do better on the input keep that.
#include <gtest/gtest.h>

#include "generate/crafted.hpp"
#include "generate/graphs.hpp"
#include "generate/random_formulas.hpp"
#include "proof/lrat/writer.hpp"
#include "session/solver_counts.hpp"
#include "support/brute_force.hpp"
#include "support/checkpoints.hpp"
#include "support/proofs.hpp"

namespace posse::testing {
namespace {

/// `core` with a copy of its first clause that passes through a chain of implications. Elimination
/// removes that, and trimming does not.
Formula with_chain(const Formula& core, Var links) {
  ClauseList chain;
  chain.add({core[0][0], Lit(core.variables(), true)});
  chain.add({Lit(core.variables() + links, false), core[0][1], core[0][2]});
  for (Var var = core.variables(); var < core.variables() + links; ++var)
    chain.add({Lit(var, false), Lit(var + 1, true)});
  return extended(core, chain);
}

double rewriting_of(const Job& job, uint32_t rank, uint32_t ranks) {
  for (const Slot& slot : Plan(job, ranks).slots(rank)) {
    if (slot.time.pooled && slot.time.pooled->approach == kCdcl)
      return slot.engine.options.real("rewriting");
  }
  throw std::logic_error("a rank of auto has no cdcl");
}

TEST(SimplifyOnce, NoEngineWaitsForAFormulaThatCannotCome) {
  const Job plain = job_for(pigeons(5, 4), "auto");
  EXPECT_EQ(rewriting_of(plain, 0, 8), 8);
  EXPECT_EQ(rewriting_of(plain, 1, 8), 0);
  EXPECT_EQ(rewriting_of(plain, 0, 1), 1);
  EXPECT_EQ(rewriting_of(plain, 1, 2), 1);
  for (const auto change : std::initializer_list<void (*)(Job&)>{
           [](Job& job) { job.settings.series = true; },
           [](Job& job) { job.settings.share_clauses = false; },
           [](Job& job) { job.settings.counting_falsifications = true; },
           [](Job& job) { job.settings.proving = true; },
           [](Job& job) { job.settings.without = "simplifier"; },
           [](Job& job) { job.epoch.may_simplify = false; }}) {
    Job job = plain;
    change(job);
    EXPECT_EQ(rewriting_of(job, 1, 8), 1);
  }
}

TEST(SimplifyOnce, TheOthersFollowAMarkedChangeOnceTheWorkHasPaidForIt) {
  const EpochStart epoch{.variables = 1000, .literals = 10'000, .work_seconds = 10};
  Progress due;
  due.cdcl = {{}, 1, 700, {}};
  due.followers_variables = 800;
  due.work_seconds = 20;
  EXPECT_TRUE(is_time_to_follow(epoch, due, false));
  EXPECT_FALSE(is_time_to_follow(epoch, due, true));
  for (const auto change : std::initializer_list<void (*)(Progress&)>{
           [](Progress& progress) { progress.work_seconds = 19; },
           [](Progress& progress) { progress.followers_variables = 750; },
           [](Progress& progress) { progress.followers_variables.reset(); },
           [](Progress& progress) { progress.cdcl->follows = true; },
           [](Progress& progress) { progress.awaits_analysis = true; }}) {
    Progress progress = due;
    change(progress);
    EXPECT_FALSE(is_time_to_follow(epoch, progress, false));
  }
  due.cdcl = {{}, 1, 900, {}, 100};
  EXPECT_TRUE(is_time_to_follow(epoch, due, false));
}

Formula large_refutable() {
  Random random(1);
  return with_chain(random_ksat(3, 235, 1080, random), 160'000);
}

uint64_t eliminated_on(const RunResult& result, uint32_t rank) {
  uint64_t sum = 0;
  for (const EngineReport& engine : result.ranks.engines) {
    if (engine.id.rank == rank && engine.name == "cdcl")
      sum += solver_counts(engine.counters).eliminated_variables;
  }
  return sum;
}

TEST(SimplifyOnce, ALargeFormulaIsSimplifiedOnOneRankAndProvedOnAll) {
  const Formula formula = large_refutable();
  Job job = job_for(formula, "auto");
  job.settings.proving = job.settings.lrat = true;
  std::string steps;
  std::vector<EpochStart> epochs;
  const RunResult result = run_cluster(job, 3, {.proof = &steps, .epochs = &epochs});
  ASSERT_TRUE(result.proved);
  ASSERT_EQ(epochs.size(), 2U);
  EXPECT_LT(epochs[1].variables, 300U);
  EXPECT_GT(eliminated_on(result, 0), 150'000U);
  EXPECT_LT(eliminated_on(result, 1), 300U);
  EXPECT_EQ(objection(formula, std::string(LratWriter(formula, 3, false).translate(steps))), "");
}

TEST(SimplifyOnce, ALargeFormulaBringsBackTheRanksThatDidNotFitBesideIt) {
  Job job = job_for(large_refutable(), "auto");
  // Memory is measured for the whole process here, so only the plans are looked at.
  job.settings.host_memory = (80 << 20) + 2 * kCdclFootprint.bytes(size_of(job.formula));
  const auto searchers = [](const Job& planned) {
    const HostPlan host(planned, Plan(planned, 8), {.ranks = {0, 1, 2, 3, 4, 5, 6, 7}});
    size_t count = 0;
    for (uint32_t rank = 0; rank < 8; ++rank) {
      count += std::ranges::any_of(host.slots(rank),
                                   [](const Slot& slot) { return slot.engine.complete(); });
    }
    return count;
  };
  EXPECT_LT(searchers(job), 4U);
  job.input = job.formula;
  job.formula = job.formula.first(1080);
  job.start.search = {.active = ConstArray(std::vector<Snapshot::Active>(235))};
  job.epoch.is_simplified = job.epoch.keeps_input = true;
  EXPECT_EQ(searchers(job), 8U);
}

TEST(SimplifyOnce, AnAnalysisThatHasGivenUpDoesNotLookAtTheInputAgain) {
  Random random(1);
  const Job job = job_for(with_chain(random_ksat(3, 400, 1800, random), 2000), "auto");
  size_t given_up = 0;
  const EpochPolicy once = [&](const EpochStart& epoch, const Progress& progress) {
    const bool is_due =
        epoch.reason == EpochStart::Reason::First && progress.cdcl && !progress.given_up.empty();
    if (is_due) given_up = static_cast<size_t>(progress.given_up.front());
    return is_due ? std::optional(EpochChange{.simplifies = true}) : std::nullopt;
  };
  std::vector<MixChange> mixes =
      run_cluster(job, 2, {.most_rounds = 25, .epoch_policy = once}).progress.mixes;
  ASSERT_TRUE(is_analysis(kApproaches[given_up]));
  // Each epoch lists its first mix, which would have all analyses.
  const auto has_it = [&](const MixChange& mix) { return mix.shares.items[given_up] > 0; };
  EXPECT_TRUE(std::ranges::is_partitioned(mixes, has_it));
  EXPECT_FALSE(has_it(mixes.back()));
}

TEST(SimplifyOnce, ACheckpointMayScoreItsAssignmentsByTheLargerInput) {
  const Formula input = formula_of({{1, 2}, {1, 3}, {2, 3}});
  Checkpoint checkpoint{.simplification = {{formula_of({{1, 2}}).widened(3), {3, {}}, {}}}};
  checkpoint.state.elites = {Elite::pack({EngineId::kEarlierRun, 0}, 3, Assignment(3))};
  EXPECT_EQ(through_a_file(checkpoint, FormulaStamp::of(input)).state, checkpoint.state);
}

/// Runs `auto` from the checkpoint of a CDCL that has simplified `formula` for a moment.
class AfterSimplifying : public ::testing::TestWithParam<bool> {
 protected:
  RunResult resume(const Formula& formula, const std::string& without) {
    Job job = job_for(formula, "cdcl:simplify=2:lucky=false");
    job.settings.checkpointing = job.settings.proving = true;
    job.settings.lrat = GetParam();
    Disk disk;
    disk.every_round = false;
    const EpochPolicy once = [](const EpochStart& epoch, const Progress& progress) {
      const bool is_due = epoch.reason == EpochStart::Reason::First && progress.cdcl;
      return is_due ? std::optional(EpochChange{.simplifies = true}) : std::nullopt;
    };
    run_cluster(job, 1, {.most_rounds = 30, .proof = &steps_, .disk = &disk, .epoch_policy = once});
    EXPECT_GT(disk.checkpoints.back().simplification.value().added.size(), 0U);

    job.settings.portfolio = "auto";
    job.settings.without = without;
    job.features = Features(job.formula);
    RunResult result = run_cluster(
        job, kRanks, {.proof = &steps_, .disk = &disk, .epochs = &epochs_, .may_restrict = true});
    if (result.verdict.status == Status::Unsatisfiable) {
      if (GetParam()) steps_ = std::string(LratWriter(formula, kRanks, false).translate(steps_));
      EXPECT_EQ(objection(formula, steps_), "");
    }
    return result;
  }

  static constexpr uint32_t kRanks = 5;
  std::string steps_;
  std::vector<EpochStart> epochs_;
};

TEST_P(AfterSimplifying, CountingStillSeesThePigeons) {
  const RunResult result = resume(pigeons(15, 14), "symmetry");
  ASSERT_EQ(result.verdict.status, Status::Unsatisfiable);
  const auto& engines = result.ranks.engines;
  EXPECT_EQ(std::ranges::find(engines, result.verdict.winner, &EngineReport::id)->name, "counting");
}

TEST_P(AfterSimplifying, SymmetryRestrictsTheInput) {
  Random random(1);
  const RunResult result = resume(colouring({60, 9, 0.5, false, false}, random), "");
  EXPECT_EQ(result.verdict.status, Status::Unsatisfiable);
  EXPECT_EQ(epochs_.back().reason, EpochStart::Reason::Restricted);
}

TEST_P(AfterSimplifying, AWalkersModelIsNotTakenForOneOfTheSimplifiedFormula) {
  Random random(1);
  const Formula formula = colouring({125, 19, 0.5, false, false}, random);
  const RunResult result = resume(formula, "symmetry");
  ASSERT_EQ(result.verdict.status, Status::Satisfiable);
  const auto& engines = result.ranks.engines;
  EXPECT_NE(std::ranges::find(engines, result.verdict.winner, &EngineReport::id)->name, "cdcl");
  EXPECT_EQ(count_falsified(formula, result.verdict.model), 0U);
}

INSTANTIATE_TEST_SUITE_P(Lrat, AfterSimplifying, ::testing::Bool());

TEST(SimplifyOnce, OnlyClausesWithoutRemovedVariablesLeaveAnEngineThatHasTheInput) {
  Job job = job_for(formula_of({{1, 2}, {-1, -2}}).widened(3), "xor,cdcl");
  job.input = formula_of({{1, 3}, {-3, 2}, {-1, -2}});
  job.epoch.is_simplified = job.epoch.keeps_input = true;
  RankEngines engines = engines_of(job, 0, Plan(job, 1).slots(0), nullptr);
  EXPECT_EQ(engines[0].task.context().formula, job.input);
  Router router(job, engines);
  engines[0].task.ports().exports.add(literals_of({1, 3}));
  engines[0].task.ports().exports.add(literals_of({1, 2}));
  Bulletin bulletin;
  bulletin.clauses = router.gather({.share = true}).clauses;
  EXPECT_EQ(numbers_of({3, bulletin.clauses.clauses}), (std::vector<std::vector<int>>{{1, 2}}));
  bulletin.clauses.origins = {{1, 0}};
  router.deliver(bulletin);
  EXPECT_TRUE(engines[0].task.ports().imports.empty());
  EXPECT_FALSE(engines[1].task.ports().imports.empty());
}

}  // namespace
}  // namespace posse::testing
