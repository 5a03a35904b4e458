// Lists of models: their search, their check and their text.
#include <gtest/gtest.h>

#include <numeric>
#include <sstream>

#include "cnf/model_printer.hpp"
#include "driver/model_list.hpp"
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
      const Verdict end =
          series.list(variables_below(formula.variables()), [&](const PackedModels& models) {
            collect(models, all);
            return true;
          });
      series.end();
      EXPECT_EQ(end.end, Verdict::End::OfList) << end.reason;
      EXPECT_EQ(all.size(), test.second);
      std::set<uint32_t> listers;
      for (const RunResult result = series.result();
           const EngineReport& engine : result.ranks.engines) {
        if (engine.name == "enumerate" && engine.counters.nodes > 0) listers.insert(engine.id.rank);
      }
      EXPECT_EQ(listers.size(), 4U);
    });
  }
}

TEST(Models, AnEngineWaitsUntilItsModelsAreCollected) {
  Solo solo("enumerate", Formula(40, {}));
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
  Solo solo("enumerate", Formula(90, {}));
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

TEST(Models, AnEngineWithAVeryLongPathIsNotStoppedAtTheCostOfItsSquare) {
  Solo solo("enumerate", Formula(20'000, {}));
  const Question question{.projection = variables_below(20'000)};
  solo.context().question = &question;
  while (solo.ports().models.size() < 3) solo.step(10'000);
  EXPECT_THROW(solo.task().abandon(), std::bad_alloc);
  while (solo.ports().models.size() < 6) solo.step(10'000);
  ModelSet distinct;
  collect(solo.ports().models, distinct);
}

/// Grants an engine the whole space, and stops it at its pause number `pauses`, or when it is done.
void stop_a_list(EngineTask& task, uint64_t pauses, Random& random) {
  Ports& ports = task.ports();
  ports.grants.grant = Grant{{}, random.coin() ? 0 : random.below(8)};
  for (; pauses > 0; --pauses) {
    task.run(1);
    if (random.below(8) == 0) ports.subtrees.holder->split();
    if (!ports.hungry()) continue;
    if (ports.subtrees.donated.empty()) break;
    ports.grants.grant = Grant{ports.subtrees.donated.back()};
    ports.subtrees.donated.pop_back();
  }
  task.abandon();
}

TEST(Models, AtAnyPauseTheFinishedSubtreesHoldJustTheListedModels) {
  constexpr Var kVariables = 9;
  const Question question{.projection = variables_below(kVariables)};
  uint64_t cut_short = 0;
  for (uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Formula formula = random_ksat(3, kVariables, 10 + random.below(15), random);
    EngineTask task(parse_engine("enumerate").kind->make, formula, {}, seed);
    task.context().question = &question;
    stop_a_list(task, 1 + seed / 2, random);
    ModelSet listed;
    collect(task.ports().models, listed);
    Assignment values(kVariables);
    const auto covering = [&](const std::vector<Cube>& cubes) {
      return std::ranges::count_if(cubes, [&](const Cube& cube) {
        return std::ranges::all_of(cube, [&](Lit lit) { return holds(values, lit); });
      });
    };
    const SubtreeOutbox& subtrees = task.ports().subtrees;
    for (uint64_t bits = 0; bits < 1U << kVariables; ++bits) {
      for (Var var = 0; var < kVariables; ++var) values[var] = bits >> var & 1;
      const auto finished = covering(subtrees.refuted);
      ASSERT_EQ(finished + covering(subtrees.donated), 1);
      ASSERT_EQ(listed.contains({bits}), finished == 1 && count_falsified(formula, values) == 0);
    }
    cut_short += !listed.empty() && !subtrees.donated.empty() ? 1 : 0;
  }
  EXPECT_GT(cut_short, 50U);
}

TEST(Models, TheirEngineCannotBePutInAPortfolio) {
  EXPECT_THROW(parse_portfolio("cdcl,enumerate"), UserError);
}

class Collector final : public Client {
 public:
  Columns columns;
  ModelSet models;
  std::string mark;

 private:
  std::optional<std::string> interruption() override { return std::nullopt; }
  void on_progress(const Progress& /*progress*/) override {}
  void on_warning(const std::string& /*warning*/) override {}
  std::optional<std::string> abandonment() override { return std::nullopt; }
  void on_file_fault(const std::string& /*path*/, const UserError& error) override { throw error; }
  void on_listing(const Columns& listed) override { columns = listed; }
  bool on_models(const PackedModels& more) override {
    collect(more, models);
    return true;
  }
  void on_list_cut(const std::string& reason) override { mark = reason; }
};

TEST(Models, FreeVariablesAreNeitherSearchedNorStored) {
  on_ranks(1, [&](World& world) {
    Observer silent;
    Series series(world, job_for({}, "cdcl"), silent, false);
    // 2 is in no clause, and 3 to 6 are only in satisfied ones.
    for (const Clause clause : formula_of({{1}, {1, 3, -4}, {-7, 5, 6}})) series.add(clause);
    const Cube assumptions = literals_of({-7, 9, 200'000'000, -100'000'000});
    series.solve(assumptions, {}, 0);
    Collector all;
    EXPECT_EQ(list_models(series, {assumptions, std::nullopt, 250'000'000, 5000}, all).models,
              5000U);
    EXPECT_EQ(all.models.size(), 5000U);
    EXPECT_EQ(all.mark, "");
    EXPECT_EQ(all.columns.stored, variables_below(64 + 3));
    EXPECT_EQ(all.columns.size(), 250'000'000U);
    EXPECT_EQ(all.columns.true_constants, std::vector<Var>{199'999'999});
    for (const auto& model : all.models)
      ASSERT_TRUE(value_in(model, 0) && !value_in(model, 6) && value_in(model, 8));

    Collector projected;
    const std::optional<std::vector<Var>> shown({0, 3, 199'999'999, 249'999'999});
    EXPECT_EQ(list_models(series, {assumptions, shown}, projected).end.end, Verdict::End::OfList);
    EXPECT_EQ(projected.models, (ModelSet{{0b0101}, {0b0111}, {0b1101}, {0b1111}}));
    EXPECT_EQ(series.runs(), 0U);
  });
}

/// A listed subtree is done with, but its negation does not follow from the formula.
TEST(Models, AListedSubtreeIsNotSharedAsAClause) {
  Solo solo("enumerate", Formula(10, {}));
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

TEST(ModelPrinter, WritesTheColumnsInShortLines) {
  Random random(1);
  for (const auto& [count, constants] : {std::pair<Var, Var>(0, 0),
                                         {0, 25},
                                         {1, 0},
                                         {7, 3},
                                         {130, 0},
                                         {130, 20'000},
                                         {5001, 0},
                                         {5001, 2}}) {
    Columns columns{variables_below(count), constants};
    for (Var& var : columns.stored) var += count == 130 ? 0 : 40'000 * var + 1;
    const Var first = columns.first_constant();
    if (constants > 0) columns.true_constants = {first, first + constants - 1};
    PackedModels models;
    std::vector<int> expected;
    for (int i = 0; i < 9; ++i) {
      const Assignment values = random_assignment(count, random);
      models.add(values);
      for (Var column = 0; column < count; ++column)
        expected.push_back(Lit(columns.stored[column], values[column] != 0).dimacs());
      for (Var later = 0; later < constants; ++later)
        expected.push_back(Lit(first + later, later == 0 || later == constants - 1).dimacs());
      expected.push_back(0);
    }
    std::stringstream text;
    ModelPrinter(columns).print(models, [&](std::string_view piece) {
      EXPECT_TRUE(piece.ends_with('\n') && piece.size() < 120'000);
      text << piece;
      return true;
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
