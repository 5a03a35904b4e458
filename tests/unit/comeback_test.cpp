// A search that has run out of budget or memory comes back when there is more.
#include <gtest/gtest.h>

#include "base/clock.hpp"
#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "runtime/slicer.hpp"
#include "session/solver_counts.hpp"
#include "support/proofs.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

TEST(Persistence, CountingOutgrowsItsBudgetAndStillGivesUpWhereThereIsNoSum) {
  const Formula board = mutilated_chessboard(20);
  EXPECT_EQ(Solo("counting:budget=0.00001", board).run(kPlenty), Outcome::Exhausted);
  const std::string persisting = "counting:budget=0.00001:persist=true";
  EXPECT_EQ(Solo(persisting, board).run(kPlenty), Outcome::Refuted);
  EXPECT_EQ(Solo(persisting, pigeons(30, 30)).run(kPlenty), Outcome::Exhausted);
  EXPECT_EQ(Solo("counting:budget=0:persist=true", board).run(kPlenty), Outcome::Exhausted);
}

/// A contradictory ring of XORs whose variables are all in one more clause, so that none can be
/// projected away.
Formula guarded_ring(uint32_t degree) {
  const Formula ring = dubois(degree);
  std::vector<Lit> all;
  for (Var var = 0; var < ring.variables(); ++var) all.emplace_back(var, true);
  ClauseList guard;
  guard.add(all);
  return extended(ring, guard);
}

TEST(Persistence, XorEarnsTheTryForALargerSystem) {
  const Formula formula = guarded_ring(4001);
  EXPECT_EQ(Solo("xor:complete=false", formula).run(kPlenty), Outcome::Exhausted);
  Solo solo("xor:complete=false:persist=true", formula);
  while (solo.context().rating.awaited == 0) ASSERT_EQ(solo.step(1'000'000), Outcome::NotYet);
  EXPECT_EQ(solo.context().rating.awaited, 1);
  EXPECT_EQ(solo.run(kPlenty), Outcome::Refuted);
}

TEST(Persistence, AProofHoldsOverSeveralTries) {
  for (const auto& [portfolio, formula] :
       {std::pair{"xor:complete=false:budget=0.00000001:persist=true", guarded_ring(30)},
        {"counting:budget=0.000001:persist=true", mutilated_chessboard(6)}}) {
    std::string proof;
    ASSERT_TRUE(prove(job_for(formula, portfolio), 1, proof).proved);
    EXPECT_EQ(objection(formula, proof), "");
  }
}

TEST(Persistence, AnEngineThatAwaitsItsBudgetLeavesItsPartToASearch) {
  const Approach analysis = *std::ranges::find_if(kApproaches, is_analysis);
  const std::vector<Claim> claims{
      {{.pooled = {{kCdcl}}}, {.part = 0.99}},
      {{.pooled = {{analysis}}}, {.age = 0.1, .rating = {.awaited = 8}, .part = 0.01}}};
  EXPECT_EQ(weights_of(claims, 1), (std::vector<double>{1, 0}));
  EXPECT_EQ(weights_of(claims, 3600), (std::vector<double>{0.99, 0.01}));
}

TEST(Comeback, WaitsLongerAfterEachStop) {
  for (const double life : {1.0, 3600.0, 86'400.0}) {
    Comeback comeback;
    double now = 0;
    double age = 0;
    for (const double wait : {life / 2, life, 2 * life}) {
      now += life;
      age += life;
      EXPECT_FALSE(comeback.is_due({now, age, 0.3, 0.6}));
      EXPECT_FALSE(comeback.is_due({now + 0.99 * wait, age, 0.3, 0.6}));
      EXPECT_TRUE(comeback.is_due({now += wait, age, 0.3, 0.6}));
    }
  }
}

TEST(Comeback, NeedsRoomForTheFootprintOrMoreThanThereWas) {
  Comeback comeback;
  EXPECT_FALSE(comeback.is_due({1, 1, 0.6, 1.2}));
  EXPECT_FALSE(comeback.is_due({86'400, 1, 0.58, 1.18}));
  EXPECT_TRUE(comeback.is_due({86'401, 1, 0.4, 1.0}));
}

TEST(Comeback, LearnedClausesMayGrowOnlyWhileMemoryIsToSpare) {
  for (const double age : {1.0, 3600.0, 86'400.0}) {
    MemoryWatch watch;
    ASSERT_EQ(watch.judge(0.62, false), MemoryWatch::Relief::Forget);
    EXPECT_EQ(watch.regrowth(age), 1);
    watch.judge(0.52, false);
    EXPECT_EQ(watch.regrowth(1.1 * age), 1) << "too soon";
    EXPECT_NEAR(watch.regrowth(2 * age), 1.5, 1e-9);
    watch.judge(0.1, false);
    EXPECT_NEAR(watch.regrowth(4 * age), 2, 1e-9);
    watch.judge(0.8, true);
    watch.judge(0.1, false);
    EXPECT_EQ(watch.regrowth(8 * age), 1) << "the peak counts";
  }
}

TEST(Comeback, CdclUsesTheRoomThatItIsGivenBack) {
  const auto reductions = [](double regrowth) {
    Random random(1);
    Solo solo("cdcl", random_ksat(3, 400, 1720, random));
    const Counters& counters = solo.context().counters;
    ++solo.ports().forget_requests;
    while (counters.clause_sheddings == 0) solo.step(100'000);
    solo.ports().regrowth = regrowth;
    while (counters.conflicts < 20'000) solo.step(100'000);
    return solver_counts(counters).reductions;
  };
  EXPECT_LT(2 * reductions(100), reductions(1));
}

/// Each life is cut short at another point of the search.
TEST(Comeback, AnEngineThatBeginsAnewStillRefutes) {
  Random random(1);
  const Formula formula = random_ksat(3, 150, 750, random);
  for (const char* engine : {"cdcl", "lookahead", "cdcl:cubes=true:cube-conflicts=10"}) {
    ProofLog log("");
    Solo solo(engine, formula, 1, false, engine == std::string_view("cdcl") ? &log : nullptr);
    for (const Ticks life : {0, 1000, 100'000, 300'000}) {
      ASSERT_EQ(solo.run(life), Outcome::NotYet) << engine;
      solo.task().abandon();
      solo.task().restart();
    }
    EXPECT_EQ(solo.run(kPlenty), Outcome::Refuted) << engine;
    if (solo.context().proof != nullptr) {
      EXPECT_EQ(objection(formula, logged(log)), "");
    }
  }
}

TEST(Comeback, OneFailedAllocationDoesNotEndAnEngine) {
  const Job job = job_for(dubois(10), "cdcl");
  Slot slot{parse_engine("cdcl"), ""};
  EngineKind kind = *slot.engine.kind;
  int lives = 0;
  kind.make = [&lives, make = kind.make](Context& context) {
    if (++lives == 1) throw std::bad_alloc();
    return make(context);
  };
  slot.engine.kind = &kind;
  RankEngines engines = engines_of(job, 0, {slot}, nullptr);
  Slicer slicer(job, engines, {}, false);
  slicer.run(1'000'000);
  ASSERT_FALSE(slicer.runnable());
  for (const double until = wall_seconds() + 60; !slicer.verdict() && wall_seconds() < until;) {
    slicer.readmit();
    if (slicer.runnable()) slicer.run(1'000'000);
  }
  ASSERT_TRUE(slicer.verdict());
  EXPECT_EQ(slicer.verdict()->status, Status::Unsatisfiable);
  EXPECT_EQ(lives, 2);
}

TEST(MemoryEnforcer, StopsNoEngineWhereAProofLogInMemoryIsToBlame) {
  const Job job = job_for(dubois(10), "cdcl");
  for (const bool is_long : {false, true}) {
    ProofLog log("/dev/shm");
    const std::array unit{Lit(0, true)};
    // Without a limit yet, the log's own looks find nothing.
    while (is_long && log.bytes() < 1 << 20) log.add(unit);
    if (is_long && MemoryUse::now().files == 0) GTEST_SKIP() << "/dev/shm is not a tmpfs";
    const MemoryLimit limit{.bytes = 1 << 20};
    log.hold_to(limit);
    RankEngines engines = engines_of(job, 0, {Slot{parse_engine("cdcl"), ""}}, &log);
    std::set<std::string> warnings;
    MemoryEnforcer enforcer(engines, limit, warnings);
    const RankEngine* stopped = nullptr;
    while (stopped == nullptr && log.shortage().empty()) stopped = enforcer.relieve();
    EXPECT_EQ(stopped == nullptr, is_long);
    EXPECT_EQ(log.shortage().empty(), !is_long);
  }
}

TEST(Comeback, AGuestThatHasUsedUpItsTriesBeginsAgain) {
  const Job job = job_for(dubois(10), "walksatz");
  const Slot slot{.engine = parse_engine("walksatz:complete=false:max-tries=1:max-flips=10"),
                  .reason = "",
                  .repeats = true};
  Solo once(slot.engine.text(), job.formula);
  ASSERT_EQ(once.run(kPlenty), Outcome::Exhausted);
  RankEngines engines = engines_of(job, 0, {slot}, nullptr);
  Slicer slicer(job, engines, {}, false);
  while (engines[0].task.context().counters.tries < 3 * once.context().counters.tries) {
    ASSERT_TRUE(slicer.runnable());
    slicer.run(1'000'000);
  }
}

}  // namespace
}  // namespace posse::testing
