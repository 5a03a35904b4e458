// Survey propagation: its messages, its decimation, and the engine.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "generate/random_formulas.hpp"
#include "searches/local/survey_decimation.hpp"
#include "searches/local/survey_walk.hpp"
#include "support/brute_force.hpp"
#include "support/effort.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

Formula seeded_ksat(uint32_t k, Var variables, double ratio, uint64_t seed = 1) {
  Random random(seed);
  return random_ksat(k, variables, static_cast<uint64_t>(ratio * variables), random);
}

/// Close enough to the threshold for surveys that are not trivial, with clauses of five lengths.
Formula mixed_lengths(Var variables) {
  Random random(2);
  ClauseList others;
  for (const uint32_t length : {1U, 2U, 4U, 9U})
    others.add_all(random_ksat(length, variables, length * length * length, random));
  return extended(seeded_ksat(3, variables, 4.1), others);
}

/// The graph of a formula, and its surveys after some sweeps.
struct Surveyed {
  Surveyed(const Formula& formula, int sweeps, const std::vector<Lit>& fixed = {},
           SurveyKernel kernel = fastest_survey_kernel())
      : graph(formula, meter), surveys(graph, random, meter, kernel) {
    for (const Lit lit : fixed) surveys.fix(lit);
    sweep(sweeps);
  }
  void sweep(int sweeps) {
    for (int i = 0; i < sweeps; ++i) change = surveys.sweep();
  }

  Meter meter;
  Random random{1};
  SurveyGraph graph;
  Surveys surveys;
  double change = 0;
};

/// The equations as they are published: one survey at a time, in doubles, with nothing cached.
class PlainSurveys {
 public:
  PlainSurveys(const Formula& formula, int sweeps)
      : literals_(formula.literals()),
        surveys_(literals_.size(), 0.3),
        edges_(formula.variables()) {
    for (size_t edge = 0; edge < literals_.size(); ++edge) edges_[literals_[edge]].push_back(edge);
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      for (uint32_t i = 0; i < formula.size(); ++i)
        update(formula.starts()[i], formula.starts()[i + 1]);
    }
  }

  double frozen_to(Lit lit) const {
    const double own = unwarned(lit);
    const double opposite = unwarned(~lit);
    return (1 - own) * opposite / (own + opposite - own * opposite);
  }

 private:
  double unwarned(Lit lit, size_t except = SIZE_MAX) const {
    double product = 1;
    for (const size_t edge : edges_[lit]) product *= edge == except ? 1 : 1 - surveys_[edge];
    return product;
  }

  void update(size_t first, size_t end) {
    for (size_t edge = first; edge < end; ++edge) {
      surveys_[edge] = 1;
      for (size_t other = first; other < end; ++other) {
        if (other == edge) continue;
        const double same = unwarned(literals_[other], other);
        const double opposite = unwarned(~literals_[other]);
        surveys_[edge] *= same * (1 - opposite) / (same + opposite - same * opposite);
      }
    }
  }

  std::span<const Lit> literals_;
  std::vector<double> surveys_;
  LitMap<std::vector<size_t>> edges_;
};

double frozen_to(const Surveys& surveys, Lit lit) {
  const Bias bias = surveys.bias(lit.var());
  return lit.positive() ? bias.to_true : bias.to_false;
}

TEST(SurveyGraph, HoldsEachClauseOnceAndLeavesOutTheLongest) {
  Random random(1);
  ClauseList longest;
  for (const uint32_t length : {SurveyGraph::kWidest, SurveyGraph::kWidest + 1})
    longest.add_all(random_ksat(length, 5000, 2, random));
  const Formula formula = extended(mixed_lengths(5000), longest);
  std::vector<std::vector<Lit>> expected;
  for (const Clause clause : formula) expected.emplace_back(clause.begin(), clause.end());
  expected.resize(expected.size() - 2);

  Meter meter;
  const SurveyGraph graph(formula, meter);
  std::vector<std::vector<Lit>> found;
  for (const SurveyGraph::Run& run : graph.runs()) {
    for (size_t i = 0; i < size_t{run.batches} * SurveyGraph::kLanes; ++i) {
      const size_t lane = i % SurveyGraph::kLanes;
      const Lit* const first = graph.literals() + run.first_edge + (i - lane) * run.width + lane;
      if (*first == graph.padding(lane)) continue;
      found.emplace_back();
      for (size_t at = 0; at < run.width; ++at)
        found.back().push_back(first[at * SurveyGraph::kLanes]);
    }
  }
  std::ranges::sort(expected);
  std::ranges::sort(found);
  EXPECT_TRUE(found == expected);
}

TEST(Surveys, ReachTheFixedPointOfThePublishedEquations) {
  const Formula formula = mixed_lengths(1000);
  const PlainSurveys plain(formula, 50);
  // More sweeps than lie between two fresh computations of the products.
  const Surveyed fast(formula, 300);
  EXPECT_LT(fast.change, 1e-4);
  int undecided = 0;
  for (uint32_t index = 0; index < 2 * formula.variables(); ++index) {
    const Lit lit = Lit::from_index(index);
    ASSERT_NEAR(frozen_to(fast.surveys, lit), plain.frozen_to(lit), 2e-3) << lit.dimacs();
    undecided += plain.frozen_to(lit) > 0.1 && plain.frozen_to(lit) < 0.9;
  }
  EXPECT_GT(undecided, 500);
}

/// Each clause meets the earlier ones in one variable, and some variables are in a unit clause.
Formula tree_formula(Random& random) {
  ClauseList clauses;
  Var variables = 1;
  while (variables < 10) {
    clauses.literals.emplace_back(random.below(variables), random.coin());
    for (uint32_t fresh = random.below(3); fresh > 0; --fresh)
      clauses.literals.emplace_back(variables++, random.coin());
    clauses.close();
  }
  return {variables, clauses};
}

/// The models of a tree form one cluster, in which just the implied literals are frozen.
TEST(Surveys, AreExactOnTrees) {
  int implied = 0;
  for (uint64_t seed = 0; seed < seeds(100); ++seed) {
    Random random(seed);
    const Formula formula = tree_formula(random);
    const Models models(formula);
    if (!models.satisfiable()) continue;
    const Surveyed tree(formula, 20);
    for (uint32_t index = 0; index < 2 * formula.variables(); ++index) {
      const Lit lit = Lit::from_index(index);
      const bool frozen = models.imply(std::array{lit});
      ASSERT_NEAR(frozen_to(tree.surveys, lit), frozen ? 1 : 0, 1e-4) << seed;
      implied += frozen;
    }
    EXPECT_NEAR(tree.surveys.complexity(), 0, 1e-3) << seed;
  }
  EXPECT_GT(implied, 10);
}

TEST(Surveys, AreTheSameToTheLastBitWithEitherKernel) {
  const Formula formula = mixed_lengths(1000);
  const std::vector<Lit> fixed = literals_of({1, -2, 3, -4});
  const Surveyed portable(formula, 20, fixed, portable_survey_kernel());
  const Surveyed fastest(formula, 20, fixed);
  EXPECT_EQ(portable.change, fastest.change);
  EXPECT_TRUE(std::ranges::equal(std::span(portable.surveys.products(0), 2000),
                                 std::span(fastest.surveys.products(0), 2000)));
}

TEST(Surveys, TreatAFixedLiteralAsAUnitClauseUntilItIsReleased) {
  const Formula formula = seeded_ksat(3, 1000, 4.1);
  const std::vector<Lit> fixed = literals_of({1, -2, 3, -4, 5, -6});
  ClauseList units;
  for (const Lit lit : fixed) units.add({lit});
  const auto distance = [&](const Surveyed& first, const Surveyed& second) {
    double most = 0;
    for (Var var = fixed.size(); var < formula.variables(); ++var) {
      const Lit lit(var, true);
      most =
          std::max(most, std::abs(frozen_to(first.surveys, lit) - frozen_to(second.surveys, lit)));
    }
    return most;
  };
  const Surveyed free(formula, 300);
  Surveyed decimated(formula, 300, fixed);
  EXPECT_LT(distance(decimated, Surveyed(extended(formula, units), 300)), 2e-3);
  EXPECT_GT(distance(decimated, free), 0.1);
  for (const Lit lit : fixed) decimated.surveys.release(lit.var());
  decimated.sweep(300);
  EXPECT_LT(distance(decimated, free), 2e-3);
}

/// With so few variables in so many clauses, the products underflow.
TEST(Surveys, StayProbabilitiesUnderManyContraryWarnings) {
  for (uint64_t seed = 0; seed < seeds(20); ++seed) {
    Random random(seed);
    const std::array lengths{1U + random.below(2), 2U, 3U};
    const Formula formula = random_formula(lengths, 4, 2000, Rejection::None, random);
    Surveyed hubs(formula, 0, literals_of({1}));
    for (int sweep = 0; sweep < 300; ++sweep) {
      ASSERT_TRUE(std::isfinite(hubs.surveys.sweep())) << seed;
      for (Var var = 0; var < formula.variables(); ++var) {
        const auto [to_false, to_true] = hubs.surveys.bias(var);
        ASSERT_TRUE(to_false >= 0 && to_true >= 0 && to_false + to_true < 1.001) << seed;
      }
    }
  }
}

/// The threshold of random 3-SAT is near 4.27.
TEST(Surveys, CountClustersBelowTheThresholdAndNoneAbove) {
  EXPECT_GT(Surveyed(seeded_ksat(3, 10'000, 4.2), 60).surveys.complexity(), 0);
  EXPECT_LT(Surveyed(seeded_ksat(3, 10'000, 4.33), 60).surveys.complexity(), 0);
}

TEST(Decimation, ReleasesItsShareOfWhatItFixes) {
  Meter meter;
  Random random(1);
  const SurveyGraph graph(seeded_ksat(3, 2048, 4.15), meter);
  Decimation decimation(graph, {.step = 7.9 / 2048, .backtrack = 0.75, .tolerance = 0.01}, random,
                        meter);
  // The first step has nothing to release.
  decimation.step();
  for (size_t expected = 8; expected < 60; expected += 2) {
    const std::vector<Lit> before = decimation.fixed();
    ASSERT_EQ(before.size(), expected);
    ASSERT_EQ(decimation.state(), Decimation::State::Advancing);
    decimation.step();
    std::vector<Lit> released;
    std::ranges::set_difference(before, decimation.fixed(), std::back_inserter(released));
    EXPECT_EQ(released.size(), 6U);
  }
}

TEST(Decimation, EndsAndRespectsUnitClauses) {
  ClauseList clauses;
  clauses.add_all(seeded_ksat(3, 1000, 4.1));
  for (Var var = 1000; var < 1500; ++var) clauses.add({Lit(var, var % 3 == 0)});
  Meter meter;
  Random random(1);
  const SurveyGraph graph(Formula(1500, clauses), meter);
  Decimation decimation(graph, {.step = 0.2, .backtrack = 0.5, .tolerance = 0.01}, random, meter);
  uint64_t steps = 0;
  for (; decimation.state() == Decimation::State::Advancing && steps < 1000; ++steps)
    decimation.step();
  EXPECT_EQ(decimation.state(), Decimation::State::Finished);
  EXPECT_GT(steps, 0U);
  const Assignment values = decimation.likeliest();
  for (Var var = 1000; var < 1500; ++var) EXPECT_EQ(values[var] != 0, var % 3 == 0);
}

TEST(ResidualWalk, ReleasesTheVariablesOfAFalsifiedClauseAndNoOthers) {
  const Formula formula = formula_of({{1, 2}, {-1, 3, 4}, {-2, 3, 4}, {-3, 5}});
  Meter meter;
  Random random(1);
  ResidualWalk walk(formula, literals_of({-1, -2, -4}), Assignment(5, 0), 0, random, meter);
  walk.walk(1000);
  EXPECT_EQ(walk.falsified(), 0U);
  EXPECT_EQ(count_falsified(formula, walk.best()), 0U);
  EXPECT_EQ(walk.best()[3], 0);
}

TEST(SurveyEngine, SolvesAFormulaThatProbSatDoesNotInTheSameTime) {
  const Formula formula = seeded_ksat(3, 10'000, 4.2);
  Solo survey("survey", formula);
  ASSERT_EQ(survey.run(1'500'000'000), Outcome::Model);
  EXPECT_EQ(count_falsified(formula, survey.context().model), 0U);
  EXPECT_EQ(survey.context().rating.value, kTopRating);
  EXPECT_EQ(Solo("probsat", formula).run(2 * survey.context().meter.spent()), Outcome::NotYet);
}

TEST(SurveyEngine, DependsOnItsSeedAndNotOnItsSlices) {
  const Formula formula = seeded_ksat(3, 2000, 4.1);
  Solo coarse("survey", formula);
  Solo fine("survey", formula);
  Solo other("survey", formula, 2);
  ASSERT_EQ(coarse.run(kPlenty), Outcome::Model);
  ASSERT_EQ(fine.run(kPlenty, true), Outcome::Model);
  ASSERT_EQ(other.run(kPlenty), Outcome::Model);
  EXPECT_GT(coarse.context().counters.iterations, 0U);
  EXPECT_EQ(coarse.context().counters, fine.context().counters);
  EXPECT_EQ(coarse.context().model, fine.context().model);
  EXPECT_NE(coarse.context().model, other.context().model);
}

TEST(SurveyEngine, NeverRefutesAndOffersItsBestAssignment) {
  for (const Formula& formula : {formula_of({{1}, {-1}}), formula_of({{1}, {-1, 2}, {-1, -2}}),
                                 seeded_ksat(3, 200, 6), seeded_ksat(2, 200, 3)}) {
    Solo solo("survey:max-tries=3", formula);
    EXPECT_EQ(solo.run(kPlenty), Outcome::Exhausted);
    EXPECT_EQ(solo.context().counters.tries, 3U);
    EXPECT_LT(solo.context().rating.value, kTopRating / 4);
    EXPECT_TRUE(solo.exported().empty());
    EXPECT_LE(count_falsified(formula, solo.task().take_best().value()), 1 + formula.size() / 10);
  }
}

TEST(SurveyEngine, GivesUpCheaplyOrWalksWhereSurveysAreOfNoUse) {
  // Trivial surveys, ones that count one cluster or none, and ones that do not settle.
  for (const Formula& formula : {seeded_ksat(3, 5000, 3.5), seeded_ksat(2, 5000, 0.9),
                                 seeded_ksat(3, 5000, 4.35), seeded_ksat(3, 5000, 5)}) {
    Solo solo("survey:fallback=false", formula);
    EXPECT_EQ(solo.run(300 * formula.literals().size()), Outcome::Exhausted) << formula.size();
    EXPECT_EQ(solo.context().counters.iterations, 0U);
  }
  Solo solo("survey", seeded_ksat(3, 5000, 3.5));
  EXPECT_EQ(solo.run(kPlenty), Outcome::Model);
  EXPECT_LT(solo.context().rating.value, 1);
}

TEST(SurveyEngine, SatisfiesClausesTooLongForItsGraphAndAssignsUnusedVariables) {
  // The units leave one literal of the long clause, which the surveys know nothing of.
  std::vector<std::vector<int>> clauses(1);
  for (int var = 10; var <= 500; var += 10) {
    clauses[0].push_back(var);
    clauses.push_back(var < 500 ? std::vector{-var} : std::vector{-var, 777});
  }
  const Formula formula = formula_of(clauses);
  Solo solo("survey", formula);
  ASSERT_EQ(solo.run(kPlenty), Outcome::Model);
  ASSERT_EQ(solo.context().model.size(), 777U);
  EXPECT_EQ(count_falsified(formula, solo.context().model), 0U);
}

}  // namespace
}  // namespace posse::testing
