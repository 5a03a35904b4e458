#include <gtest/gtest.h>

#include "dpll/equivalences.hpp"
#include "driver/checked.hpp"
#include "engines/tree/closure.hpp"
#include "engines/tree/node_walk.hpp"
#include "engines/tree/resolvents.hpp"
#include "generate/random_formulas.hpp"
#include "support/brute_force.hpp"
#include "support/effort.hpp"
#include "support/proofs.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

Implications graph_of(const Formula& formula) {
  return implications_of(formula.variables(), formula);
}

TEST(ImplicationGraph, CyclesBecomeClasses) {
  const Formula formula = formula_of({{-1, -2}, {2, 3}, {-3, 1}, {-3, 4}});
  EXPECT_EQ(equivalence_classes(4, graph_of(formula)), literals_of({1, -1, 1, 4}));
}

TEST(ImplicationGraph, ALiteralEquivalentToItsOppositeIsAContradiction) {
  EXPECT_FALSE(equivalence_classes(2, graph_of(formula_of({{1, 2}, {1, -2}, {-1, 2}, {-1, -2}}))));
}

TEST(ImplicationGraph, ALongChainNeedsNoRecursion) {
  constexpr Var kLength = 300'000;
  ClauseList chain;
  for (Var var = 0; var < kLength; ++var)
    chain.add({Lit(var, false), Lit((var + 1) % kLength, true)});
  EXPECT_EQ(equivalence_classes(kLength, implications_of(kLength, chain)),
            std::vector<Lit>(kLength, Lit(0, true)));
}

TEST(ImplicationGraph, TheClosureIsTransitive) {
  Closure closure(4, graph_of(formula_of({{-1, 2}, {-2, -3}, {4, 1}})));
  for (int repeat = 0; repeat < 2; ++repeat) {
    const auto implied = closure.implied_by(Lit::from_dimacs(1));
    EXPECT_EQ(std::vector(implied.begin(), implied.end()), literals_of({2, -3}));
  }
}

/// At first only the first clause is false. Flipping 2 breaks two clauses, which the flips that it
/// implies repair. Flipping 1 breaks one, whose best repair, 5, implies the tabu 1 and also 2.
TEST(NodeWalk, TreatsImpliedFlipsAsItsOptionSays) {
  const Formula formula = formula_of({{-1, 2},
                                      {-2, 3},
                                      {-2, 4},
                                      {1, 5, 6, 7},
                                      {-5, 1},
                                      {-6, 8, 9},
                                      {-6, 8, 10},
                                      {-7, 8, 9},
                                      {-7, 8, 10}});
  // weigh: {2 3 4}. follow: {-1} {5 2 3 4} {1}. ignore: {-1} {5} {1} {2} {3} {4}.
  for (const auto& [implied, steps] : {std::pair{"weigh", 1U}, {"follow", 3U}, {"ignore", 6U}}) {
    for (uint64_t seed = 0; seed < 10; ++seed) {
      Solo solo(std::string("walksatz:noise=0:implied=") + implied, formula, seed);
      solo.context().meter.grant(kPlenty);
      Propagator root(formula);
      const auto walk = NodeWalk::at(root, solo.context());
      ASSERT_TRUE(walk);
      walk->start({1, 0, 0, 0, 0, 0, 0, 0, 0, 0});
      EXPECT_EQ(walk->walk(100), steps) << implied;
      EXPECT_EQ(count_falsified(formula, walk->best()), 0U) << implied;
    }
  }
}

TEST(Resolvents, AreAddedAndSubsume) {
  Meter meter;
  const Formula result =
      with_short_resolvents(formula_of({{1, 2, 3}, {1, 2, -3}, {1, 4, 5, 6}}), meter);
  EXPECT_EQ(numbers_of(result), (std::vector<std::vector<int>>{{1, 2}, {1, 4, 5, 6}}));
}

TEST(Resolvents, KeepTheModels) {
  for (uint64_t seed = 0; seed < 400; ++seed) {
    const Formula formula = normalized(small_formula(seed, 9));
    Meter meter;
    const Formula result = with_short_resolvents(formula, meter);
    const Models models(formula);
    ASSERT_EQ(Models(result).count(), models.count());
    for (const Clause clause : result) ASSERT_TRUE(models.imply(clause));
  }
}

Formula unsatisfiable_3sat(Var variables) {
  Random random(1);
  return random_ksat(3, variables, variables * 46 / 10, random);
}

/// Whether the cubes that have left the engine are all of `granted`, and each part only once.
bool accounts_for(const SubtreeOutbox& port, const Cube& granted) {
  Cover cover;
  for (const auto* cubes : {&port.donated, &port.refuted}) {
    for (const Cube& cube : *cubes) {
      if (cover.contains(cube)) return false;
      cover.add(cube);
    }
  }
  return cover.cubes() == std::set{granted};
}

TEST(TreeSearch, CutsASubtreeOnlyAsFarAsThoseWhoWaitNeed) {
  struct Case {
    uint32_t waiting;
    size_t depth;
  };
  const Cube granted = literals_of({1, -2});
  for (const auto [waiting, depth] : {Case{3, 0}, Case{4, 3}, Case{15, 4}, Case{500, 5}}) {
    Solo solo("lookahead", unsatisfiable_3sat(300));
    solo.ports().grants.grant = Grant{granted, waiting};
    solo.task().run(20'000'000);
    const SubtreeOutbox& port = solo.ports().subtrees;
    EXPECT_EQ(port.donated.size(), depth == 0 ? 0 : size_t{1} << (depth - granted.size()));
    for (const Cube& cube : port.donated) EXPECT_EQ(cube.size(), depth);
    EXPECT_EQ(accounts_for(port, granted), depth > 0);
  }
}

TEST(TreeSearch, LosesNothingWhenItIsSplitWhileItCuts) {
  const Cube granted = literals_of({1});
  uint64_t large = 0;
  // In the smaller formulas the cut meets conflicts.
  for (Var variables = 60; variables < 200; variables += 5) {
    Solo solo("lookahead", unsatisfiable_3sat(variables));
    solo.ports().grants.grant = Grant{granted, 500};
    const SubtreeOutbox& port = solo.ports().subtrees;
    for (Var slice = 0; !port.idle; ++slice) {
      ASSERT_EQ(solo.task().run(50'000), Outcome::NotYet);
      if (slice % 7 == variables % 7) port.holder->split();
    }
    EXPECT_TRUE(accounts_for(port, granted)) << variables;
    for (const Cube& cube : port.donated) large += cube.size() < 4 ? 1 : 0;
  }
  EXPECT_GT(large, 0U);
}

TEST(Spares, WaitForABusyEngineAndAreGivenBackWhenTheyAreItsLargestPart) {
  const Job job = job_for(unsatisfiable_3sat(400), "lookahead:original=true");
  Seats seats = seats_of(job, 0, Plan(job, 1).slots(0), nullptr);
  Mailroom mailroom(job, seats);
  Seat& seat = seats.front();
  const auto order = [&](SubtreeOrders orders) {
    Bulletin bulletin;
    bulletin.subtrees = std::move(orders);
    mailroom.deliver(bulletin);
    seat.task.run(1'000'000);
    return mailroom.gather({}).subtrees;
  };
  const Cube spare = literals_of({-1});
  EXPECT_EQ(order({}).hungry, std::vector{seat.id});
  const std::vector<Offer> own{{4, seat.id}};
  EXPECT_EQ(order({{{seat.id, literals_of({1, 2, 3})}}, {}}).spareless, own);

  SubtreeNews news = order({{{seat.id, spare}}, {}});
  EXPECT_TRUE(news.hungry.empty() && news.spareless.empty());
  news = order({{}, {seat.id, seat.id}});
  ASSERT_EQ(news.donated.size(), 2U);
  EXPECT_EQ(news.donated[0], spare);
  EXPECT_EQ(news.donated[1].size(), 4U);
  EXPECT_EQ(news.spareless.size(), 1U);

  order({{{seat.id, spare}}, {}});
  seat.task.abandon();
  EXPECT_EQ(std::ranges::count(mailroom.gather({}).subtrees.donated, spare), 1);
}

TEST(Mailroom, ReturnsAGrantUnrefutedIfItsEngineHasStopped) {
  const Job job = job_for(unsatisfiable_3sat(400), "lookahead:original=true");
  Seats seats = seats_of(job, 0, Plan(job, 1).slots(0), nullptr);
  Mailroom mailroom(job, seats);
  seats.front().task.abandon();
  const Cube granted = literals_of({1, -2});
  Bulletin bulletin;
  bulletin.subtrees.grants.push_back({seats.front().id, granted});
  mailroom.deliver(bulletin);
  const SubtreeNews news = mailroom.gather({}).subtrees;
  EXPECT_EQ(news.donated, std::vector<Cube>{granted});
  EXPECT_TRUE(news.refuted.empty());
}

/// In ticks, which are the same on every machine.
TEST(TreeSearch, SixteenRanksTakeLittleMoreThanASixteenthOfTheWork) {
  for (const auto& [portfolio, variables] : {std::pair{"auto", 360U}, {"satz", 310U}}) {
    const Job job = job_for(unsatisfiable_3sat(variables), portfolio);
    const RunResult sixteen = run_cluster(job, 16);
    ASSERT_EQ(sixteen.verdict.status, Status::Unsatisfiable);
    EXPECT_GT(run_cluster(job, 1).progress.work_seconds / sixteen.progress.work_seconds, 13)
        << portfolio;
  }
}

TEST(TreeSearch, ManyRanksThatCutAndHoldSparesGiveAProofOrAModel) {
  std::set<Status> seen;
  for (uint64_t seed = 0; seed < std::max<uint64_t>(4, seeds(8)); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Formula formula = random_ksat(3, 170, seed % 2 == 0 ? 760 : 700, random);
    Job job = job_for(formula, "lookahead,satz,walksatz,cdcl:cubes=true:cube-conflicts=5", seed);
    job.settings.deterministic = seed % 4 < 2;
    std::string proof;
    const Verdict verdict = checked(prove(job, 40, proof).verdict, formula);
    seen.insert(verdict.status);
    EXPECT_EQ(verdict.status == Status::Satisfiable ? "" : objection(formula, proof), "");
  }
  EXPECT_EQ(seen, (std::set{Status::Satisfiable, Status::Unsatisfiable}));
}

}  // namespace
}  // namespace posse::testing
