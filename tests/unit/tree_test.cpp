#include <gtest/gtest.h>

#include <map>

#include "dpll/equivalences.hpp"
#include "driver/checked.hpp"
#include "generate/random_formulas.hpp"
#include "searches/tree/closure.hpp"
#include "searches/tree/node_walk.hpp"
#include "searches/tree/resolvents.hpp"
#include "searches/tree/satz.hpp"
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

/// A Satz brancher without an engine.
struct BareSatz {
  explicit BareSatz(const Formula& formula) : brancher(formula, meter, proof) {}

  Meter meter;
  PathProof proof{nullptr};
  SatzBrancher brancher;
};

/// Makes formulas in which the candidates and their scores can be read off. No part has a pure
/// literal. The tests name the variables 1 to 3.
class SatzRule : public ::testing::Test {
 protected:
  int fresh() { return ++variables_; }
  void add(std::vector<int> clause) { clauses_.push_back(std::move(clause)); }
  /// Each value of each variable shortens one of the two clauses.
  void not_all_equal(int a, int b, int c) {
    add({a, b, c});
    add({-a, -b, -c});
  }
  /// A new variable that equals `var`.
  int twin(int var) {
    const int other = fresh();
    add({var, -other});
    add({-var, other});
    return other;
  }
  void make_prop41(int var) {
    twin(var);
    twin(var);
  }
  /// Adds PROP41 variables that shorten nothing.
  void pad(int count) {
    for (int i = 0; i < count; ++i) make_prop41(fresh());
  }
  /// Two PROP41 variables: 2 shortens more clauses, and 1 a clause with more resolvents. The
  /// clause that 3 shortens has more still, but 3 is in only two binary clauses.
  void add_rivals() {
    make_prop41(1);
    make_prop41(2);
    for (int i = 0; i < 2; ++i) {
      const int other = fresh();
      not_all_equal(2, other, fresh());
    }
    const int third = fresh();
    not_all_equal(1, 3, third);
    twin(3);
    twin(third);
  }
  /// The literal that the root tries first.
  int decision() const {
    const Choice choice = BareSatz(formula_of(clauses_)).brancher.visit({}, 0);
    EXPECT_EQ(choice.kind, Choice::Kind::Branch);
    return choice.first.dimacs();
  }

 private:
  std::vector<std::vector<int>> clauses_;
  int variables_ = 3;
};

TEST_F(SatzRule, TenProp41CandidatesAreScoredByThePlainCount) {
  add_rivals();
  pad(8);
  EXPECT_EQ(decision(), 2);
}

TEST_F(SatzRule, SoAreTenProp31Candidates) {
  add_rivals();
  pad(6);
  const int var = fresh();
  const int other = twin(var);
  const int between = fresh();
  add({-var, between});
  add({-between, other});
  EXPECT_EQ(decision(), 2);
}

TEST_F(SatzRule, WithNineCandidatesAllVariablesAreWeighedByResolvents) {
  add_rivals();
  pad(7);
  EXPECT_EQ(decision(), 3);
}

TEST_F(SatzRule, ACandidateThatFailsIsNotOneOfTheTen) {
  add_rivals();
  pad(7);
  const int var = fresh();
  const int other = twin(var);
  add({-other, -twin(var)});
  EXPECT_EQ(decision(), 3);
}

TEST_F(SatzRule, AClauseCountsEvenIfThePropagationSatisfiesIt) {
  add_rivals();
  pad(8);
  const int other = twin(1);
  not_all_equal(1, -other, fresh());
  EXPECT_EQ(decision(), 1);
}

TEST_F(SatzRule, TheClausesOfAPureLiteralDoNotCount) {
  add_rivals();
  pad(8);
  const int pure = fresh();
  for (int i = 0; i < 3; ++i) {
    const int other = fresh();
    add({1, other, pure});
    add({-1, -other, pure});
  }
  EXPECT_EQ(decision(), 2);
}

TEST_F(SatzRule, TrueComesFirstWhicheverSideShortensMore) {
  add_rivals();
  pad(8);
  const int first = fresh();
  const int second = fresh();
  add({-2, first, -second});
  add({-2, -first, second});
  EXPECT_EQ(decision(), 2);
  for (int i = 0; i < 2; ++i) {
    const int third = fresh();
    add({2, first, -third});
    add({2, -first, third});
  }
  EXPECT_EQ(decision(), 2);
}

/// Only -1 is pure at first. It makes 2 pure, and that makes 3 pure.
TEST(SatzPureLiterals, SolveAFormulaWithoutABranch) {
  const Formula formula =
      formula_of({{-1, -2, 5}, {2, -3, -4}, {2, -5, 4}, {3, 4, 5}, {3, -4, -5}});
  BareSatz satz(formula);
  ASSERT_EQ(satz.brancher.visit({}, 0).kind, Choice::Kind::Model);
  EXPECT_EQ(count_falsified(formula, satz.brancher.model()), 0U);
}

/// Cubes come from other searches too, and may contradict what was pure at the root.
TEST(SatzPureLiterals, RefuteNoCubeThatHasAModel) {
  std::map<Choice::Kind, int> against_pure;
  for (uint64_t seed = 0; seed < seeds(200); ++seed) {
    Random random(seed);
    const Formula formula = random_ksat(3, 12, 20 + seed % 25, random);
    const Models models(formula);
    BareSatz satz(formula);
    satz.brancher.visit({}, 0);
    const auto pure = satz.brancher.pure_literals();
    for (const Lit lit : std::vector(pure.begin(), pure.end())) {
      const Choice::Kind kind = satz.brancher.visit(std::array{~lit}, 0).kind;
      ++against_pure[kind];
      ASSERT_TRUE(kind != Choice::Kind::Conflict || models.imply(std::array{lit})) << seed;
      if (kind != Choice::Kind::Model) continue;
      const Assignment model = satz.brancher.model();
      ASSERT_TRUE(models.contains(model) && holds(model, ~lit)) << seed;
    }
  }
  EXPECT_GT(against_pure[Choice::Kind::Model], 0);
  EXPECT_GT(against_pure[Choice::Kind::Branch], 0);
}

/// The open clauses, and how each free literal occurs in them.
std::vector<uint64_t> summary_of(const NodeClauses& clauses, const Propagator& node) {
  std::vector<uint64_t> summary;
  for (uint32_t i = 0; i < node.formula().size(); ++i) summary.push_back(clauses.is_open(i));
  for (uint32_t i = 0; i < 2 * node.formula().variables(); ++i) {
    const auto [count, binaries, weight] = clauses.presence(Lit::from_index(i));
    if (node.is_free(Lit::from_index(i))) summary.insert(summary.end(), {count, binaries, weight});
  }
  return summary;
}

TEST(NodeClauses, AnUpdateGivesWhatLoadingAfreshWould) {
  int updates = 0;
  for (uint64_t seed = 0; seed < seeds(100); ++seed) {
    Random random(seed);
    const Formula formula = random_ksat(3 + seed % 7, 20, 50, random);
    Meter meter;
    Propagator node(formula);
    NodeClauses updated(node, meter);
    NodeClauses loaded(node, meter);
    updated.load();
    for (Var var = 0; var < formula.variables(); ++var) {
      const Lit lit(var, random.coin());
      if (!node.is_free(lit) || updated.presence(lit).clauses == 0) continue;
      if (!node.assign(lit)) break;
      updated.update();
      loaded.load();
      ASSERT_EQ(summary_of(updated, node), summary_of(loaded, node)) << seed;
      ++updates;
    }
  }
  EXPECT_GT(updates, 100);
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
  RankEngines engines = engines_of(job, 0, Plan(job, 1).slots(0), nullptr);
  Router router(job, engines);
  RankEngine& searcher = engines.front();
  const auto order = [&](SubtreeOrders orders) {
    Bulletin bulletin;
    bulletin.subtrees = std::move(orders);
    router.deliver(bulletin);
    searcher.task.run(1'000'000);
    return router.gather({}).subtrees;
  };
  const Cube spare = literals_of({-1});
  EXPECT_EQ(order({}).hungry, std::vector{searcher.id});
  const std::vector<Offer> own{{4, searcher.id}};
  EXPECT_EQ(order({{{searcher.id, literals_of({1, 2, 3})}}, {}}).spareless, own);

  SubtreeNews news = order({{{searcher.id, spare}}, {}});
  EXPECT_TRUE(news.hungry.empty() && news.spareless.empty());
  news = order({{}, {searcher.id, searcher.id}});
  ASSERT_EQ(news.donated.size(), 2U);
  EXPECT_EQ(news.donated[0], spare);
  EXPECT_EQ(news.donated[1].size(), 4U);
  EXPECT_EQ(news.spareless.size(), 1U);

  order({{{searcher.id, spare}}, {}});
  searcher.task.abandon();
  EXPECT_EQ(std::ranges::count(router.gather({}).subtrees.donated, spare), 1);
}

TEST(Router, ReturnsAGrantUnrefutedIfItsEngineHasStopped) {
  const Job job = job_for(unsatisfiable_3sat(400), "lookahead:original=true");
  RankEngines engines = engines_of(job, 0, Plan(job, 1).slots(0), nullptr);
  Router router(job, engines);
  engines.front().task.abandon();
  const Cube granted = literals_of({1, -2});
  Bulletin bulletin;
  bulletin.subtrees.grants.push_back({engines.front().id, granted});
  router.deliver(bulletin);
  const SubtreeNews news = router.gather({}).subtrees;
  EXPECT_EQ(news.donated, std::vector<Cube>{granted});
  EXPECT_TRUE(news.refuted.empty());
}

/// In ticks, which are the same on every machine. Each round counts with its busiest rank's.
TEST(TreeSearch, SixteenRanksTakeLittleMoreThanASixteenthOfTheWork) {
  for (const auto& [portfolio, variables] : {std::pair{"auto", 360U}, {"satz", 310U}}) {
    const Job job = job_for(unsatisfiable_3sat(variables), portfolio);
    const RunResult sixteen = run_cluster(job, 16);
    ASSERT_EQ(sixteen.verdict.status, Status::Unsatisfiable);
    EXPECT_GT(run_cluster(job, 1).progress.work_seconds / sixteen.progress.work_seconds, 11)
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
