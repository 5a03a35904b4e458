// Lists of models: their search, their check and their text.
#include <gtest/gtest.h>

#include <numeric>
#include <sstream>

#include "cnf/model_printer.hpp"
#include "driver/series.hpp"
#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "support/brute_force.hpp"
#include "support/cluster.hpp"
#include "support/solo.hpp"
#include "support/threads.hpp"

namespace posse::testing {
namespace {

std::vector<Var> variables_below(Var count) {
  std::vector<Var> variables(count);
  std::iota(variables.begin(), variables.end(), 0);
  return variables;
}

using ModelSet = std::set<std::vector<uint64_t>>;

void collect(const PackedModels& models, ModelSet& all) {
  for (size_t i = 0; i < models.size(); ++i)
    ASSERT_TRUE(all.emplace(models[i].begin(), models[i].end()).second);
}

TEST(Models, SeveralRanksListEachOnce) {
  Random random(1);
  const Formula loose = random_ksat(3, 20, 22, random);
  for (const auto& test : {std::pair(queens(9), size_t{352}), {loose, Models(loose).count()}}) {
    const Formula& formula = test.first;
    on_ranks(4, [&](World& world) {
      Observer silent;
      Series series(world, job_for({}, "auto"), silent, false);
      if (world.transport().rank() > 0) return void(series.follow());
      for (const Clause clause : formula) series.add(clause);
      series.declare(formula.variables());
      series.solve({}, {});
      ModelSet all;
      const Verdict end = series.list(variables_below(formula.variables()), UINT64_MAX,
                                      [&](const PackedModels& models) { collect(models, all); });
      series.end();
      EXPECT_EQ(end.status, Status::Unsatisfiable) << end.reason;
      EXPECT_EQ(all.size(), test.second);
      std::set<uint32_t> listers;
      for (const RunResult result = series.result();
           const EngineReport& engine : result.ranks.engines) {
        if (engine.name == "cdcl" && engine.counters.nodes > 0) listers.insert(engine.id.rank);
      }
      EXPECT_EQ(listers.size(), 4U);
    });
  }
}

TEST(Models, AnEngineWaitsUntilItsModelsAreCollected) {
  Solo solo("cdcl", Formula(40, {}));
  const Question question{.projection = variables_below(40)};
  solo.context().question = &question;
  do {
    solo.step(1'000'000);
  } while (solo.task().runnable());
  EXPECT_EQ(solo.ports().models.words.size(), kMostWaitingModelWords);
  solo.ports().models = {};
  EXPECT_TRUE(solo.task().runnable());
}

/// The paths are longer than those that a search for one model hands on.
TEST(Models, AnEngineThatIsStoppedHandsBackExactlyWhatItHasNotListed) {
  Solo solo("cdcl", Formula(90, {}));
  const Question question{.projection = variables_below(90)};
  solo.context().question = &question;
  while (solo.ports().models.size() < 100) solo.step(10'000);
  solo.task().abandon();
  const PackedModels& models = solo.ports().models;
  __uint128_t count = models.size();
  for (const Cube& cube : solo.ports().subtrees.donated) {
    count += __uint128_t{1} << (90 - cube.size());
    for (size_t i = 0; i < models.size(); ++i) {
      ASSERT_TRUE(std::ranges::any_of(
          cube, [&](Lit lit) { return value_in(models[i], lit.var()) != lit.positive(); }));
    }
  }
  EXPECT_TRUE(count == __uint128_t{1} << 90);
  EXPECT_TRUE(solo.exported().empty());
}

/// A listed subtree is done with, but its negation does not follow from the formula.
TEST(Models, AListedSubtreeIsNotSharedAsAClause) {
  Solo solo("cdcl", Formula(10, {}));
  const Question question{.projection = variables_below(10)};
  solo.context().question = &question;
  while (solo.ports().models.size() < 800) solo.step(1000);
  ASSERT_LT(solo.ports().models.size(), 1024U);
  solo.task().abandon();
  EXPECT_FALSE(solo.ports().subtrees.refuted.empty());
  EXPECT_TRUE(solo.ports().exports.empty());
  EXPECT_TRUE(solo.exported().empty());
}

TEST(PackedModels, OneFalseModelAmongManyIsNoticed) {
  const Formula formula = formula_of({{1, 70}, {-130, 64}});
  Constraints constraints;
  constraints.parities.add(literals_of({2, -65}));
  constraints.cardinalities.literals.add(literals_of({3, 4, 128}));
  constraints.cardinalities.least = {2};
  Assignment good(130);
  good[69] = good[2] = good[127] = 1;
  for (const size_t place : {0, 31, 63, 64, 149}) {
    for (const Var flipped : {69, 129, 64, 127, 100}) {
      PackedModels models;
      for (size_t i = 0; i < 150; ++i) {
        Assignment values = good;
        values[flipped] ^= i == place ? 1 : 0;
        models.add(values);
      }
      EXPECT_EQ(all_satisfy(models, formula, constraints), flipped == 100)
          << place << " " << flipped;
    }
  }
}

TEST(ModelPrinter, WritesTheShownVariablesInShortLines) {
  Random random(1);
  for (const Var count : {0, 1, 7, 130, 5001}) {
    std::vector<Var> shown = variables_below(count);
    for (Var& var : shown) var += count == 130 ? 0 : var + 1;
    PackedModels models;
    std::vector<int> expected;
    for (int i = 0; i < 9; ++i) {
      const Assignment values = random_assignment(2 * count + 1, random);
      models.add(values);
      for (const Var var : shown) expected.push_back(Lit(var, values[var] != 0).dimacs());
      expected.push_back(0);
    }
    std::stringstream text;
    ModelPrinter(shown).print(models, [&](std::string_view piece) {
      EXPECT_TRUE(piece.ends_with(" 0\n"));
      text << piece;
    });
    std::vector<int> printed;
    for (std::string line; std::getline(text, line);) {
      ASSERT_TRUE(line.starts_with("v ") && line.size() < 80) << line;
      std::istringstream words(line.substr(1));
      for (int number = 0; words >> number;) printed.push_back(number);
    }
    EXPECT_EQ(printed, expected);
  }
}

}  // namespace
}  // namespace posse::testing
