// The incremental state of the local searches, against recomputation.
#include <gtest/gtest.h>

#include <functional>
#include <set>

#include "cnf/reduction.hpp"
#include "flip/flip_state.hpp"
#include "generate/random_formulas.hpp"
#include "searches/local/best_tracker.hpp"
#include "searches/local/dense_flip_state.hpp"
#include "searches/local/kinds.hpp"
#include "searches/local/least_damage.hpp"
#include "searches/local/pick_queue.hpp"
#include "searches/local/score_state.hpp"
#include "searches/local/starts.hpp"
#include "searches/local/tournament.hpp"
#include "support/brute_force.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

struct Damage {
  int made = 0;
  int broken = 0;
};

Damage damage(const Formula& formula, const Assignment& values, Var var,
              const ScoreState* weights = nullptr) {
  Assignment flipped = values;
  flipped[var] ^= 1;
  Damage result;
  for (uint32_t i = 0; i < formula.size(); ++i) {
    const bool before = satisfies(values, formula[i]);
    if (before != satisfies(flipped, formula[i]))
      (before ? result.broken : result.made) += weights ? weights->weight(i) : 1;
  }
  return result;
}

void expect_falsified_list(const Formula& formula, const Assignment& values, const IndexSet& list) {
  ASSERT_EQ(list.size(), count_falsified(formula, values));
  ASSERT_EQ(std::set(list.items().begin(), list.items().end()).size(), list.size());
  for (const uint32_t clause : list.items()) ASSERT_FALSE(satisfies(values, formula[clause]));
}

template <class State>
void check_breaks() {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    const Formula formula = normalized(small_formula(seed));
    Random random(seed);
    State state(formula);
    state.start(random_assignment(formula.variables(), random));
    for (int flips = 0; flips < 15; ++flips) {
      const Var flipped = random.below(formula.variables());
      state.flip(Lit(flipped, state.values()[flipped] == 0));
      expect_falsified_list(formula, state.values(), state.falsified());
      for (Var var = 0; var < formula.variables(); ++var) {
        ASSERT_EQ(static_cast<int>(state.breaks(var)), damage(formula, state.values(), var).broken);
      }
    }
  }
}

TEST(FlipState, BreakCountsMatchRecomputation) {
  check_breaks<FlipState<uint32_t>>();
  check_breaks<FlipState<uint64_t>>();
  check_breaks<DenseFlipState>();
}

TEST(FlipState, DenseAndSparseAgreeOnManyWideClauses) {
  Random random(1);
  const Formula formula = random_ksat(7, 16, 9000, random);
  DenseFlipState dense(formula);
  FlipState<uint32_t> sparse(formula);
  dense.start(Assignment(16));
  sparse.start(Assignment(16));
  for (int flips = 0; flips < 50; ++flips) {
    const Var var = random.below(16);
    const Lit lit(var, dense.values()[var] == 0);
    dense.flip(lit);
    sparse.flip(lit);
    expect_falsified_list(formula, sparse.values(), dense.falsified());
    for (Var other = 0; other < 16; ++other) ASSERT_EQ(dense.breaks(other), sparse.breaks(other));
  }
}

TEST(FlipState, AFormulaThatOutgrowsTheCachesIsWalkedRight) {
  Random random(1);
  const Formula formula = random_ksat(3, 80'000, 210'000, random);
  FlipState<uint32_t> walked(formula);
  walked.start(random_assignment(formula.variables(), random));
  ASSERT_TRUE(PickQueue::suits(walked.falsified()));
  PickQueue queue;
  for (int flips = 0; flips < 20'000; ++flips) {
    const Clause clause = formula[queue.next(walked, random)];
    ASSERT_FALSE(satisfies(walked.values(), clause));
    walked.flip(clause[random.below(clause.size())]);
  }
  expect_falsified_list(formula, walked.values(), walked.falsified());
  FlipState<uint32_t> fresh(formula);
  fresh.start(walked.values());
  for (Var var = 0; var < formula.variables(); ++var)
    ASSERT_EQ(walked.breaks(var), fresh.breaks(var));

  Solo solo("probsat", formula);
  ASSERT_EQ(solo.run(kPlenty), Outcome::Model);
  EXPECT_EQ(count_falsified(formula, solo.context().model), 0U);
}

TEST(FlipState, AClauseTooLongForTheNarrowWordIsWalkedRight) {
  std::vector<std::vector<int>> clauses(1);
  for (int var = 1; var <= 256; ++var) {
    clauses[0].push_back(var);
    clauses.push_back({var});
  }
  EXPECT_FALSE(FlipState<uint32_t>::fits(formula_of(clauses)));
  EXPECT_EQ(Solo("walksat", formula_of(clauses)).run(10'000'000), Outcome::Model);
}

TEST(ScoreState, WeightedScoresMatchRecomputationAndChangesAreAnnounced) {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    const Formula formula = normalized(small_formula(seed));
    Random random(seed);
    ScoreState state(formula);
    state.start(random_assignment(formula.variables(), random));
    std::vector<int32_t> announced(formula.variables());
    const auto note = [&](Var var) { announced[var] = state.score(var); };
    for (Var var = 0; var < formula.variables(); ++var) note(var);
    for (int flips = 0; flips < 15; ++flips) {
      state.add_weight(random.below(formula.size()), 2, note);
      state.flip(random.below(formula.variables()), note);
      expect_falsified_list(formula, state.values(), state.falsified());
      for (Var var = 0; var < formula.variables(); ++var) {
        const Damage expected = damage(formula, state.values(), var, &state);
        ASSERT_EQ(state.score(var), expected.made - expected.broken);
        ASSERT_EQ(announced[var], state.score(var));
      }
    }
  }
}

/// Walks on an unsatisfiable formula, and gives `check` the scores before each flip.
template <class Check>
void follow_gensat(const std::string& spec, int flips, const Check& check) {
  Random random(5);
  const Formula formula = random_ksat(3, 14, 130, random);
  const auto walker = make_gensat_walker(formula, parse_engine(spec).options, 1);
  walker->start(random_assignment(formula.variables(), random));
  for (int flip = 0; flip < flips; ++flip) {
    std::vector<int> scores;
    for (Var var = 0; var < formula.variables(); ++var) {
      const Damage change = damage(formula, walker->values(), var);
      scores.push_back(change.made - change.broken);
    }
    Step step{};
    ASSERT_EQ(walker->walk({&step, 1}).flips, 1U);
    check(scores, step.var);
  }
}

TEST(GenSat, GsatMakesABestFlip) {
  follow_gensat("gsat", 100, [](const std::vector<int>& scores, Var var) {
    ASSERT_EQ(scores[var], std::ranges::max(scores));
  });
}

TEST(GenSat, EachClimbOffersWhatItsDefinitionSays) {
  // The first of these classes that has a variable is offered; if none has, any variable is.
  using Class = bool (*)(int);
  const Class up = [](int score) { return score > 0; };
  const Class level = [](int score) { return score == 0; };
  const Class not_down = [](int score) { return score >= 0; };
  const std::vector<std::pair<std::string, std::vector<Class>>> climbs = {
      {"csat", {up, level}}, {"tsat", {up, level}}, {"isat", {not_down}}, {"ssat", {level, up}}};
  for (const auto& climb : climbs) {
    follow_gensat(climb.first, 60, [&](std::vector<int> scores, Var var) {
      const int chosen = scores[var];
      const auto offered = std::ranges::find_if(
          climb.second, [&](Class member) { return std::ranges::any_of(scores, member); });
      if (offered == climb.second.end()) return;
      ASSERT_TRUE((*offered)(chosen)) << climb.first;
      std::erase_if(scores, std::not_fn(*offered));
      ASSERT_TRUE(climb.first != "tsat" || chosen == std::ranges::min(scores));
    });
  }
}

TEST(GenSat, HsatMakesTheBestFlipMadeLongestAgo) {
  std::vector<int> flipped_at(14);
  int now = 0;
  follow_gensat("hsat", 1300, [&](const std::vector<int>& scores, Var var) {
    Var expected = 0;
    for (Var other = 0; other < scores.size(); ++other) {
      if (std::pair(-scores[other], flipped_at[other]) <
          std::pair(-scores[expected], flipped_at[expected]))
        expected = other;
    }
    ASSERT_EQ(var, expected);
    flipped_at[var] = ++now;
  });
}

TEST(GenSat, TwsatMakesTheBestFlipThatIsNotTabu) {
  std::vector<Var> tabu;
  follow_gensat("twsat:tabu=4", 200, [&](std::vector<int> scores, Var var) {
    for (const Var recent : tabu) scores[recent] = INT32_MIN;
    ASSERT_EQ(scores[var], std::ranges::max(scores));
    tabu.insert(tabu.begin(), var);
    tabu.resize(std::min<size_t>(tabu.size(), 4));
  });
}

TEST(Tournament, AgreesWithAScan) {
  Random random(1);
  for (const size_t size : {1U, 8U, 9U, 64U, 65U, 600U}) {
    std::vector<uint64_t> keys(size, 1);
    Tournament tree;
    tree.reset(size, [&](size_t i) { return keys[i]; });
    for (int update = 0; update < 2000; ++update) {
      const size_t i = random.below(size);
      tree.set(i, keys[i] = 1 + random.below(200));
      ASSERT_EQ(tree.max(), std::ranges::max(keys));
      const auto from = keys.begin() + random.below(size + 1);
      const auto expected = std::find_if(from, keys.end(), [](uint64_t key) { return key >= 198; });
      ASSERT_EQ(tree.find_from(from - keys.begin(), 198).value_or(size),
                static_cast<size_t>(expected - keys.begin()));
    }
  }
}

TEST(WalkSat, TiesAreBrokenEvenly) {
  struct Flat {
    static uint32_t breaks(Var var) { return var == 3 ? 2 : 1; }
  };
  const std::vector<Lit> clause = literals_of({1, 2, 3, 4});
  std::vector<int> chosen(4);
  Random random(1);
  for (int i = 0; i < 30'000; ++i)
    ++chosen[least_damage(Clause(clause), Flat(), static_cast<uint32_t>(random.next())).lit.var()];
  for (Var var = 0; var < 3; ++var) EXPECT_NEAR(chosen[var], 10'000, 400);
  EXPECT_EQ(chosen[3], 0);
}

TEST(BestTracker, KeepsTheAssignmentWithFewestFalsified) {
  Random random(1);
  Assignment values(200);
  Assignment best = values;
  uint32_t fewest = 1'000'000;
  BestTracker tracker;
  tracker.start(values, fewest);
  for (int stretch = 0; stretch < 1000; ++stretch) {
    std::vector<Step> steps(random.below(12));
    for (Step& step : steps) {
      step = {random.below(200), fewest + random.below(30) - 1};
      values[step.var] ^= 1;
      if (step.falsified < fewest) best = values;
      fewest = std::min(fewest, step.falsified);
    }
    tracker.record(steps, values);
    ASSERT_EQ(tracker.best(), best);
  }
}

TEST(Averaging, KeepsWhatBothAgreeOn) {
  Random random(1);
  const Assignment first = random_assignment(400, random);
  const Assignment second = random_assignment(400, random);
  const Assignment mean = average(first, second, random);
  for (Var var = 0; var < 400; ++var)
    EXPECT_TRUE(mean[var] == first[var] || mean[var] == second[var]);
  EXPECT_NE(mean, first);
  EXPECT_NE(mean, second);
}

TEST(LocalSearch, StopsAfterItsTriesAndFlips) {
  Random random(1);
  Solo solo("hsat:max-flips=70:max-tries=3", random_ksat(3, 20, 300, random));
  EXPECT_EQ(solo.run(1'000'000'000), Outcome::Exhausted);
  EXPECT_EQ(solo.context().counters.tries, 3U);
  EXPECT_EQ(solo.context().counters.flips, 210U);
  EXPECT_TRUE(solo.task().take_best());
}

TEST(LocalSearch, FixesImportedUnits) {
  Random random(1);
  Solo solo("walksat", random_ksat(3, 50, 600, random));
  const std::vector<Lit> units = literals_of({1, -2, 3});
  for (const Lit unit : units) solo.ports().imports.add({&unit, 1});
  solo.run(20'000'000);
  EXPECT_EQ(solo.context().counters.clauses_imported, 3U);
}

TEST(LocalSearch, AnEliteLeadsToItsModel) {
  Random random(1);
  const Formula formula =
      random_formula(std::vector<uint32_t>{3}, 60, 250, Rejection::AllPositive, random);
  Solo solo("gsat:averaging=true:max-flips=1:max-tries=200", formula);
  solo.ports().elites = {std::make_shared<const Assignment>(60, 0)};
  EXPECT_EQ(solo.run(1'000'000'000), Outcome::Model);
  EXPECT_GT(solo.context().counters.seeded_restarts, 0U);
  EXPECT_EQ(Solo("gsat:averaging=true:max-flips=1:max-tries=200", formula).run(1'000'000'000),
            Outcome::Exhausted);
}

TEST(Reduction, ModelsExpandToTheOuterFormula) {
  const Formula outer = formula_of({{1, 2}, {-1, -2}, {2, 4, -5}, {5}, {-4, 1, 6}});
  const Reduction reduction(outer, literals_of({5}), literals_of({1, -1, 3, 4, 5, 6}));
  EXPECT_EQ(numbers_of(reduction.formula()), (std::vector<std::vector<int>>{{-1, 2}, {-2, 1, 3}}));
  EXPECT_EQ(reduction.expand({1, 1, 0}), (Assignment{1, 0, 0, 1, 1, 0}));
  EXPECT_EQ(reduction.project({1, 0, 0, 1, 1, 0}), (Assignment{1, 1, 0}));
}

}  // namespace
}  // namespace posse::testing
