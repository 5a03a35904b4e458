// Quick seeded versions of the papers' main findings, and the generators.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "generate/crafted.hpp"
#include "generate/families.hpp"
#include "generate/graphs.hpp"
#include "generate/random_formulas.hpp"
#include "posse/error.hpp"
#include "searches/local/starts.hpp"
#include "support/brute_force.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

/// A counter's sum over one run on each formula.
double sum(const std::string& spec, const std::vector<Formula>& formulas,
           uint64_t Counters::*counter, Ticks ticks = kPlenty) {
  double total = 0;
  for (size_t i = 0; i < formulas.size(); ++i) {
    Solo solo(spec, formulas[i], i);
    solo.run(ticks);
    total += static_cast<double>(solo.context().counters.*counter);
  }
  return total;
}

TEST(GentWalsh, HistoryBeatsFairnessBeatsChanceAndGreedDoesNotMatter) {
  Random random(1);
  std::vector<Formula> formulas;
  while (formulas.size() < 400) {
    Formula formula = random_ksat(3, 70, 301, random);
    if (Solo("lookahead", formula).run(kPlenty) == Outcome::Model) formulas.push_back(formula);
  }
  const auto flips = [&](const std::string& spec) {
    return sum(spec, formulas, &Counters::flips, 10'000'000);
  };
  const double gsat = flips("gsat");
  EXPECT_LT(flips("hsat"), flips("dsat"));
  EXPECT_LT(flips("dsat"), 0.85 * gsat);
  EXPECT_LT(flips("ihsat"), 0.6 * gsat);
  EXPECT_NEAR(flips("tsat") / gsat, 1, 0.3);
  EXPECT_GT(flips("nsat"), 1.5 * gsat);
  EXPECT_LT(flips("twsat"), 0.6 * gsat);
}

TEST(GentWalsh, VstartCyclesThroughEveryAssignment) {
  EXPECT_EQ(vstart(4, 0), (Assignment{0, 0, 0, 0}));
  EXPECT_EQ(vstart(4, 1), (Assignment{1, 1, 1, 1}));
  EXPECT_EQ(vstart(4, 2), (Assignment{1, 0, 1, 0}));
  for (const Var variables : {1U, 2U, 3U, 4U, 6U, 8U, 16U}) {
    std::set<Assignment> seen;
    for (uint64_t p = 0; p < uint64_t{1} << std::bit_ceil(variables); ++p)
      seen.insert(vstart(variables, p));
    EXPECT_EQ(seen.size(), size_t{1} << variables);
  }
}

TEST(GentWalsh, VdsatUsesNoRandomness) {
  Solo first("vdsat", queens(8), 1);
  Solo second("vdsat", queens(8), 2);
  ASSERT_EQ(first.run(kPlenty), Outcome::Model);
  ASSERT_EQ(second.run(kPlenty), Outcome::Model);
  EXPECT_EQ(first.context().counters, second.context().counters);
}

TEST(SelmanKautz, WeightsHelpOnAsymmetricGraphs) {
  Random random(1);
  std::vector<Formula> graphs(20);
  for (Formula& graph : graphs) graph = colouring({50, 4, 0.5, true, true}, random);
  EXPECT_LT(2 * sum("gsat:max-tries=100:weights=true", graphs, &Counters::tries),
            sum("gsat:max-tries=100", graphs, &Counters::tries));
}

TEST(Sun, LocalSearchLeadsDpToTheKernel) {
  Random random(1);
  ClauseList kernel;
  kernel.add_all(dubois(4));
  const Formula formula = extended(random_ksat(3, 400, 1100, random), kernel);
  Solo guided("dp:branch=twsat", formula);
  ASSERT_EQ(guided.run(kPlenty), Outcome::Refuted);
  EXPECT_LT(guided.context().counters.nodes, 300U);

  Solo counting("twsat:max-tries=2", formula);
  counting.context().recording.counting = true;
  counting.run(kPlenty);
  const std::vector<uint64_t>& counts = counting.context().recording.falsifications;
  EXPECT_GE(std::ranges::max_element(counts) - counts.begin(), 1100);
}

TEST(Sun, ModelSplittingSkipsIndependentParts) {
  ClauseList clauses;
  for (Var var = 0; var < 24; var += 3) {
    clauses.add({Lit(var, true), Lit(var + 1, true), Lit(var + 2, true)});
    clauses.add({Lit(var, false), Lit(var + 1, true), Lit(var + 2, false)});
  }
  clauses.add_all(formula_of({{25, 26}, {25, -26}, {-25, 26}, {-25, -26}}));
  const auto nodes = [&](const std::string& form) {
    return sum("dp:branch=matrix-order:model-splitting=" + form, {Formula(26, clauses)},
               &Counters::nodes);
  };
  EXPECT_LT(nodes("full"), 30);
  EXPECT_LT(nodes("full"), nodes("restricted"));
  EXPECT_LT(nodes("restricted"), nodes("off"));
}

TEST(WalkSatz, AsPublishedItWalksAtFifteenNodesAndGivesUp) {
  Random random(1);
  Solo solo("walksatz:complete=false:implied=follow:max-flips=100",
            random_ksat(3, 300, 1400, random));
  EXPECT_EQ(solo.run(kPlenty), Outcome::Exhausted);
  EXPECT_EQ(solo.context().counters.tries, 15U);
  EXPECT_EQ(solo.context().counters.flips, 1500U);
}

TEST(WalkSatz, AsPublishedItWalksWithThePureLiteralsFixed) {
  Random random(1);
  ClauseList loose;
  for (Var var = 300; var < 330; ++var) loose.add({Lit(var, true), Lit(0, true), Lit(1, false)});
  Solo solo("walksatz:complete=false:implied=follow:max-flips=1:depth=0",
            extended(random_ksat(3, 300, 1400, random), loose));
  ASSERT_EQ(solo.run(kPlenty), Outcome::Exhausted);
  const Assignment best = solo.task().take_best().value_or(Assignment(330));
  EXPECT_EQ(std::count(best.begin() + 300, best.end(), 1), 30);
}

Formula generated(const std::string& name,
                  const std::vector<std::pair<std::string, std::string>>& settings) {
  const FormulaFamily& family = *std::ranges::find(formula_families(), name, &FormulaFamily::name);
  Options options(family.options);
  for (const auto& [key, value] : settings)
    options.set(key, std::ranges::find(family.options, key, &OptionSpec::name)->parse(value));
  Random random(1);
  return family.make(options, random);
}

TEST(Generators, HaveTheRightNumberOfModels) {
  EXPECT_EQ(Models(queens(4)).count(), 2U);
  EXPECT_EQ(Models(pigeons(3, 3)).count(), 6U);
  EXPECT_EQ(Models(ramsey(5, 3, 3)).count(), 12U);
  EXPECT_EQ(Models(generated("tseitin", {{"vertices", "6"}, {"satisfiable", "true"}})).count(),
            128U);
  for (const Formula& formula :
       {pigeons(4, 3), ramsey(6, 3, 3), dubois(1), dubois(5), no_source(4), mutilated_chessboard(4),
        mutilated_chessboard(2), generated("tseitin", {{"vertices", "3"}}),
        generated("colouring", {{"vertices", "4"}, {"colours", "3"}, {"density", "1"}})}) {
    EXPECT_FALSE(Models(formula).satisfiable());
  }
  // There are two Latin squares of order 2, and a single hole can be filled in one way.
  EXPECT_EQ(Models(generated("quasigroup", {{"order", "2"}, {"holes", "4"}})).count(), 2U);
  EXPECT_EQ(Models(generated("quasigroup", {{"order", "9"}, {"holes", "1"}})).count(), 1U);
  EXPECT_TRUE(Models(generated("quasigroup", {{"order", "6"}, {"holes", "11"}})).satisfiable());
  for (const std::string name : {"planted", "no-positive"}) {
    EXPECT_TRUE(Models(generated(name, {{"vars", "10"}, {"ratio", "30"}})).satisfiable());
  }
}

TEST(Generators, ShufflingKeepsTheNumberOfModels) {
  Random random(1);
  const Formula copy = shuffled(ramsey(5, 3, 3), random);
  EXPECT_NE(copy.hash(), ramsey(5, 3, 3).hash());
  EXPECT_EQ(Models(copy).count(), 12U);
}

TEST(Generators, MixedLengthsComeInTheirProportions) {
  const Formula formula = generated("mixed", {{"lengths", "2-4-4"}, {"clauses", "3000"}});
  EXPECT_NEAR(static_cast<double>(formula.literals().size()), 10'000, 200);
}

TEST(Generators, ASeedNamesOneFormulaForGood) {
  EXPECT_EQ(generated("random", {}).hash(), 16302656326806720438U);
}

TEST(Generators, RefuseImpossibleParameters) {
  EXPECT_THROW(generated("random", {{"k", "9"}, {"vars", "8"}}), UserError);
  EXPECT_THROW(generated("mixed", {{"lengths", "2-x"}}), UserError);
  EXPECT_THROW(generated("tseitin", {{"vertices", "5"}, {"degree", "3"}}), UserError);
  EXPECT_THROW(generated("ramsey", {{"vertices", "1000"}, {"red", "9"}}), UserError);
  EXPECT_THROW(generated("queens", {{"n", "100000"}}), UserError);
  EXPECT_THROW(generated("krishnamurthy", {{"kind", "ramsey"}, {"n", "5"}}), UserError);
}

}  // namespace
}  // namespace posse::testing
