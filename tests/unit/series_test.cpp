// Queries about a growing formula, on several ranks.
#include "driver/series.hpp"

#include <gtest/gtest.h>

#include "base/text.hpp"
#include "driver/core.hpp"
#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "runtime/assumed.hpp"
#include "support/brute_force.hpp"
#include "support/cluster.hpp"
#include "support/effort.hpp"
#include "support/threads.hpp"

namespace posse::testing {
namespace {

/// Rank 0 plays `script`, and the others follow.
void lead(uint32_t ranks, const std::string& portfolio, std::optional<double> solo,
          const std::function<void(Series&)>& script,
          const std::function<void(Announcement&)>& tap = {}) {
  Job job = job_for({}, portfolio);
  job.settings.solo_seconds = solo;
  on_ranks(
      ranks,
      [&](World& world) {
        Observer silent;
        Series series(world, job, silent, false);
        if (world.transport().rank() > 0) return void(series.follow());
        script(series);
        series.end();
      },
      tap);
}

Status status_with_units(const Formula& formula, const Cube& units) {
  ClauseList clauses;
  for (const Lit unit : units) clauses.add({unit});
  return run_cluster(job_for(extended(formula, clauses), "lookahead"), 1).verdict.status;
}

Cube random_cube(size_t size, Var variables, Random& random) {
  Cube cube;
  for (Var var = random.below(variables); cube.size() < size; var = (var + 7) % variables)
    cube.emplace_back(var, random.coin());
  return cube;
}

/// The queries take many rounds, so the residents take clauses from engines that had assumptions.
TEST(Series, HardQueriesHaveTheAnswersOfFreshRuns) {
  Random random(3);
  const Formula formula = random_ksat(3, 190, 800, random);
  std::map<Status, int> answers;
  lead(3, "cdcl,cdcl:simplify=1,chsat:propagate=1:shorten=1,satz,symmetry,walksat", 0,
       [&](Series& series) {
         ClauseList so_far;
         for (uint32_t query = 0; query < seeds(20); ++query) {
           while (so_far.size() < 740 + 3 * query) {
             series.add(formula[so_far.size()]);
             so_far.add(formula[so_far.size()]);
           }
           const Formula now(formula.variables(), so_far);
           const Cube assumptions = random_cube(query % 2 == 0 ? 9 : 2, now.variables(), random);
           const Verdict verdict = series.solve(assumptions, {});
           EXPECT_EQ(verdict.status, status_with_units(now, assumptions)) << query;
           if (verdict.core) {
             EXPECT_EQ(status_with_units(now, *verdict.core), Status::Unsatisfiable) << query;
           }
           ++answers[verdict.status];
         }
         EXPECT_GT(total(series.result(), &Counters::clauses_imported), 0U);
       });
  EXPECT_GT(answers[Status::Satisfiable], 0);
  EXPECT_GT(answers[Status::Unsatisfiable], 0);
}

TEST(Series, WhatTravelsUnderAssumptionsFollowsWithoutThem) {
  Random random(1);
  const Formula formula = random_ksat(3, 170, 680, random);
  const Cube assumptions = random_cube(7, formula.variables(), random);
  ClauseList units;
  for (const Lit lit : assumptions) units.add({lit});
  Job job = job_for(extended(formula, units), "chsat:propagate=1:shorten=1,dp");
  job.question.assumptions = assumptions;
  ClauseList shared;
  const auto tap = [&](const Message& message) {
    if (const auto* bulletin = std::get_if<Bulletin>(&message))
      shared.add_all(bulletin->clauses.clauses);
  };
  run_cluster(job, 2, {.tap = tap, .most_rounds = 12});
  ASSERT_GT(shared.size(), 5U);
  for (uint32_t i = 0; i < std::min(shared.size(), 30U); ++i)
    EXPECT_EQ(status_with_units(formula, negation(shared[i])), Status::Unsatisfiable);
}

TEST(Assumed, WeakensOnTheWayOutAndShortensOnTheWayIn) {
  const Assumed assumed(literals_of({1, -2, 1}), 5);
  ClauseList learned;
  learned.add_all(formula_of({{3, 4}, {1, 5}, {2, 3}, {2}}));
  EXPECT_EQ(numbers_of({5, assumed.discharge(learned)}),
            (std::vector<std::vector<int>>{{3, -1, 2}, {3, 4, -1, 2}}));
  std::vector<Lit> rest;
  EXPECT_FALSE(assumed.apply(literals_of({4, -2}), rest));
  ASSERT_TRUE(assumed.apply(literals_of({4, 2, -5}), rest));
  EXPECT_EQ(rest, literals_of({4, -5}));
}

/// Each pigeon needs a hole only if its switch is on. Returns the switches.
Cube add_with_switches(Series& series, const Formula& pigeonhole, Var first_switch) {
  Cube switches;
  for (const Clause clause : pigeonhole) {
    std::vector<Lit> literals;
    for (const Lit lit : clause)
      literals.emplace_back(lit.var() + 10 * first_switch, lit.positive());
    if (clause.size() > 2) {
      switches.emplace_back(first_switch + switches.size(), true);
      literals.push_back(~switches.back());
    }
    series.add(literals);
  }
  return switches;
}

TEST(Series, SendsNothingForAnEasyQueryAndEachClauseOnce) {
  std::vector<uint32_t> sent;
  const auto tap = [&](const Announcement& announcement) {
    if (announcement) sent.push_back(std::get<Query>(*announcement).clauses.size());
  };
  const Formula hard = pigeons(10, 9);
  lead(
      2, "cdcl,counting", std::nullopt,
      [&](Series& series) {
        series.add(literals_of({1, 2}));
        EXPECT_EQ(series.solve({}, {}).status, Status::Satisfiable);
        EXPECT_TRUE(sent.empty());
        for (const Var first_switch : {100, 200}) {
          const Cube switches = add_with_switches(series, hard, first_switch);
          EXPECT_EQ(series.solve(switches, {}).status, Status::Unsatisfiable);
          // Rank 0 remembers what another engine has found.
          EXPECT_EQ(series.solve(switches, {}).status, Status::Unsatisfiable);
        }
      },
      tap);
  EXPECT_EQ(sent, (std::vector{hard.size() + 1, hard.size()}));
}

TEST(Series, ARememberedCoreRefutesNoSmallerSetOfAssumptions) {
  lead(2, "cdcl,counting", std::nullopt, [](Series& series) {
    const Cube switches = add_with_switches(series, pigeons(10, 9), 100);
    ASSERT_EQ(switches.size(), 10U);
    EXPECT_EQ(series.solve(switches, {}).core, switches);
    EXPECT_EQ(series.runs(), 1U);
    for (const Lit off : switches) {
      Cube others = switches;
      std::erase(others, off);
      EXPECT_EQ(series.solve(others, {}).status, Status::Satisfiable) << off.dimacs();
    }
  });
}

/// `counting` refutes the pigeons, which CDCL cannot do in a short try.
TEST(Series, TheCoreOfAnEngineWithUnitClausesLeavesOutWhatCannotHaveMattered) {
  const Formula hard = pigeons(12, 11);
  const int hole = 1001;  // the first of their variables
  lead(2, "cdcl,counting", std::nullopt, [&](Series& series) {
    const Cube switches = add_with_switches(series, hard, 100);
    const Formula others = formula_of({{1, 20},         // 1 has no opposite
                                       {-2, 21, hole},  // 21 is pure
                                       {-3, 4, hole},   // 4 is assumed
                                       {-5, 22, 23},
                                       {-22, -23},
                                       {22, -23},
                                       {-4, -22, 20, 23},
                                       {-20, 22}});
    for (const Clause clause : others) series.add(clause);
    // 6 is in no clause, and 9000 is beyond them all.
    Cube assumptions = literals_of({1, 2, 3, 4, 5, 6, 9000});
    assumptions.insert(assumptions.end(), switches.begin(), switches.end());
    EXPECT_EQ(series.solve(assumptions, {}).core, switches);
    EXPECT_EQ(series.runs(), 1U);
  });
}

TEST(Series, AnAssumedVariableBeyondTheFormulaIsInTheModelAndContradictsItsOpposite) {
  lead(1, "walksat", std::nullopt, [](Series& series) {
    series.add(literals_of({1}));
    EXPECT_EQ(series.solve(literals_of({4, -3}), {}).model, (Assignment{1, 0, 0, 1}));
    EXPECT_EQ(series.solve(literals_of({4, 200'000'000}), {}, 5).model,
              (Assignment{1, 0, 0, 1, 0}));
    EXPECT_EQ(series.solve(literals_of({7, 4, -7}), {}).core, literals_of({-7, 7}));
    EXPECT_EQ(series.variables(), 1U);
  });
}

TEST(NarrowedCore, IsACoreWhateverTheEffort) {
  Random random(1);
  size_t dropped = 0;
  for (uint64_t round = 0; round < seeds(1000); ++round) {
    ClauseList clauses;
    for (uint32_t i = 4 + random.below(20); i > 0; --i) {
      // Most clauses stay within a third of the variables.
      const Var first = 4 * random.below(3);
      for (uint32_t size = 1 + random.below(3); size > 0; --size)
        clauses.literals.emplace_back((first + random.below(random.chance(0.1) ? 12 : 4)) % 12,
                                      random.coin());
      clauses.close();
    }
    const Formula formula(12, clauses);
    const auto has_model = [&](const Cube& cube) {
      ClauseList units;
      for (const Lit lit : cube) units.add({lit});
      return Models(extended(formula, units)).count() > 0;
    };
    Cube assumptions = random_cube(1 + random.below(7), 12, random);
    if (has_model(assumptions)) continue;
    std::ranges::sort(assumptions);
    const Cube core =
        narrowed_core(formula, assumptions,
                      {.ticks = random.coin() ? 0U : 1'000'000U, .has_tried = random.coin()});
    ASSERT_TRUE(std::ranges::includes(assumptions, core)) << round;
    ASSERT_FALSE(has_model(core)) << round;
    dropped += assumptions.size() - core.size();
  }
  EXPECT_GT(dropped, 0U);
}

TEST(NarrowedCore, IsEmptyIfOnlyAPartWithoutAssumptionsIsLeft) {
  ClauseList easy;
  easy.add_all(formula_of({{-201, 202, 203}, {-202, -203}}));
  EXPECT_EQ(
      narrowed_core(extended(pigeons(12, 11), easy), literals_of({201}), {.ticks = 1'000'000}),
      Cube());
}

TEST(NarrowedCore, ATryNamesTheAssumptionsOfAnEasyContradiction) {
  const Formula formula = formula_of({{-1, 4}, {-2, -4}, {-3, 4, 5}, {-4, -5}});
  EXPECT_EQ(narrowed_core(formula, literals_of({1, 2, 3}), {.ticks = 1'000'000}),
            literals_of({1, 2}));
}

/// Rank 1 hears only a part of an unsatisfiable query, and rank 0 cannot refute it.
TEST(Series, RefusesAModelThatLacksAClauseOrAnAssumption) {
  for (const bool loses_clauses : {true, false}) {
    const auto damage = [&](Announcement& announcement) {
      if (!announcement) return;
      auto& query = std::get<Query>(*announcement);
      if (loses_clauses)
        query.clauses = {};
      else
        query.question.assumptions.pop_back();
    };
    const auto ask = [&](Series& series) {
      const Verdict verdict = series.solve(add_with_switches(series, pigeons(5, 4), 10), {});
      EXPECT_TRUE(verdict.failed) << loses_clauses;
      EXPECT_EQ(verdict.status, Status::Unknown);
    };
    lead(2, "gsat:max-tries=1,cdcl", 0, ask, damage);
  }
}

/// The engines get clauses that do not encode the XOR, and so find a model too many.
TEST(Series, ListsNoModelThatTheInputAsReadRefuses) {
  Job job = job_for({}, "cdcl");
  job.constraints.parities.add(literals_of({1, 2}));
  on_ranks(1, [&](World& world) {
    Observer silent;
    Series series(world, job, silent, false);
    series.add(literals_of({1}));
    series.declare(2);
    ASSERT_EQ(series.solve({}, literals_of({-2})).status, Status::Satisfiable);
    size_t listed = 0;
    const auto count = [&](const PackedModels& more) {
      listed += more.size();
      return true;
    };
    EXPECT_TRUE(series.list({0, 1}, count).failed);
    EXPECT_EQ(listed, 1U);
  });
}

TEST(Series, EveryRankKeepsWhatItHasLearned) {
  Random random(2);
  const Formula formula = random_ksat(3, 190, 870, random);
  // Rank 0 has no solver to remember anything.
  lead(2, "gsat:max-tries=1,cdcl", 0, [&](Series& series) {
    const Lit on(formula.variables(), true);
    for (const Clause clause : formula) {
      std::vector<Lit> literals(clause.begin(), clause.end());
      literals.push_back(~on);
      series.add(literals);
    }
    EXPECT_EQ(series.solve(std::array{on}, {}).core, Cube{on});
    const uint64_t conflicts = total(series.result(), &Counters::conflicts);
    EXPECT_GT(conflicts, 1000U);
    EXPECT_EQ(series.solve(std::array{Lit(0, true), on}, {}).core, Cube{on});
    EXPECT_EQ(total(series.result(), &Counters::conflicts), conflicts);
    EXPECT_EQ(series.runs(), 2U);
  });
}

TEST(Series, WalksStartFromTheLastModelWithTheAssumptionsFixed) {
  Random random(1);
  const Formula formula = random_ksat(3, 600, 2300, random);
  lead(1, "walksat", std::nullopt, [&](Series& series) {
    for (const Clause clause : formula) series.add(clause);
    const Verdict first = series.solve({}, {});
    const uint64_t flips = total(series.result(), &Counters::flips);
    EXPECT_GT(flips, 100U);
    const Verdict second =
        series.solve(std::array{Lit(600, true), Lit(5, first.model.at(5) != 0)}, {});
    EXPECT_EQ(second.status, Status::Satisfiable);
    EXPECT_EQ(total(series.result(), &Counters::flips), flips);
  });
}

TEST(Phases, AModelAsTheStartEndsEachSearchAtOnce) {
  Random random(1);
  const Formula formula = random_ksat(3, 300, 1230, random);
  const Assignment model = run_cluster(job_for(formula, "probsat"), 1).verdict.model;
  for (const char* portfolio : {"cdcl", "cdcl:mode=stable:simplify=1", "walksat", "ddfw"}) {
    Job job = job_for(formula, portfolio);
    for (Var var = 0; var < model.size(); ++var)
      job.question.phases.emplace_back(var, model[var] != 0);
    const RunResult result = run_cluster(job, 1);
    EXPECT_EQ(result.verdict.status, Status::Satisfiable);
    EXPECT_EQ(total(result, &Counters::conflicts) + total(result, &Counters::flips), 0U)
        << portfolio;
  }
}

TEST(GrowingFormula, ChecksEveryClauseWhateverWasTrueBefore) {
  GrowingFormula formula;
  formula.add(literals_of({1, 2}));
  EXPECT_TRUE(formula.is_model({0, 1}));
  EXPECT_TRUE(formula.is_model({1, 0}));
  EXPECT_FALSE(formula.is_model({0, 0}));
  formula.add(literals_of({-1, 3}));
  EXPECT_FALSE(formula.is_model({0, 1}));
  EXPECT_FALSE(formula.is_model({1, 1, 0}));
  EXPECT_TRUE(formula.is_model({0, 1, 0}));
  formula.add({});
  EXPECT_FALSE(formula.is_model({0, 1, 0}));
}

}  // namespace
}  // namespace posse::testing
