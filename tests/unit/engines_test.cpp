// Every engine against brute force.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "generate/random_formulas.hpp"
#include "planning/registry.hpp"
#include "support/brute_force.hpp"
#include "support/effort.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

/// Each engine, and then the options that change a search's course.
std::vector<std::string> specs() {
  std::vector<std::string> all;
  for (const EngineKind& kind : engine_kinds()) {
    if (kind.abilities.check != nullptr) continue;  // it needs a library; see test_ipasir.py
    // Long walks at the nodes of an unsatisfiable formula would only take time.
    all.push_back(std::string(kind.name) + (kind.name == "walksatz" ? ":max-flips=500" : ""));
  }
  all.insert(all.end(),
             {
                 "walksat:adaptive=true:averaging=true:max-flips=30",
                 "gsat:weights=true:walk=0.3:start=unbalanced",
                 "hsat:averaging=true:weights=true:start=propagated",
                 "twsat:walk=0.2:averaging=true:weights=true",
                 "gensat:pick=offered-longest-ago:tabu=2",
                 "chsat:clause=c1:variable=v1",
                 "chsat:clause=c3:variable=v3:max-nogoods=2",
                 "chsat:clause=c4:variable=v4:shorten=true:forced=figure",
                 "chsat:propagate=true:variable=v4:greedy=v3",
                 "chsat:ties=newest:max-nogoods=2",
                 "chsat:propagate=true:shorten=true:retrace=true:max-nogoods=2",
                 "satz:resolvents=false:depth=2",
                 "novelty:adaptive=true",
                 "lookahead:double-looks=0",
                 "cdcl:cubes=true:cube-conflicts=1",
                 "cdcl:mode=stable:scatter=false",
                 "xor:budget=0",
                 "dp:branch=ffis:model-splitting=full",
                 "dp:branch=matrix-order:model-splitting=restricted",
                 "dp:branch=max-s-u",
                 "dp:branch=gsat:max-flips=3:use-clauses=true",
                 "dp:branch=twsat:max-flips=3:max-tries=2:weights=true:model-splitting=full",
                 "walksatz:resolvents=false:max-flips=3:max-tries=4",
                 "walksatz:complete=false:max-flips=300",
                 "walksatz:implied=follow:noise=0.1:max-flips=50",
                 "walksatz:implied=ignore:noise=0:max-flips=50",
             });
  return all;
}

/// Clauses that another engine might have sent.
void import_consequences(Solo& solo, const Models& models, Random& random) {
  for (const uint32_t length : {1U, 2U, 3U, 4U}) {
    for (const Clause clause : random_ksat(length, solo.context().formula.variables(), 2, random)) {
      if (models.imply(clause)) solo.ports().imports.add(clause);
    }
  }
}

class Differential : public ::testing::TestWithParam<std::string> {};

TEST_P(Differential, AgreesWithBruteForceAndExportsOnlyConsequences) {
  const bool complete = parse_engine(GetParam()).complete();
  const uint64_t formulas = seeds(2000);
  int satisfiable = 0;
  int found = 0;
  for (uint64_t seed = 0; seed < formulas; ++seed) {
    SCOPED_TRACE(seed);
    const Formula formula = small_formula(seed);
    const Models models(formula);
    Solo solo(GetParam(), formula, seed);
    Random random(seed);
    if (seed % 5 == 0) import_consequences(solo, models, random);
    const Outcome outcome = solo.run(complete ? 2'000'000'000 : 300'000, seed % 3 == 0);
    if (complete) {
      ASSERT_EQ(outcome, models.satisfiable() ? Outcome::Model : Outcome::Refuted);
    }
    ASSERT_TRUE(outcome != Outcome::Refuted || !models.satisfiable());
    ASSERT_TRUE(outcome != Outcome::Model || models.contains(solo.context().model));
    for (const Clause clause : solo.exported()) ASSERT_TRUE(models.imply(clause));
    satisfiable += models.satisfiable();
    found += outcome == Outcome::Model;
  }
  EXPECT_GT(satisfiable, formulas * 0.3);
  EXPECT_LT(satisfiable, formulas * 0.7);
  if (GetParam() != "counting") {
    EXPECT_GT(found, satisfiable / 2);
  }
}

std::string test_name(const ::testing::TestParamInfo<std::string>& info) {
  std::string name = info.param;
  std::ranges::replace_if(
      name, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Engines, Differential, ::testing::ValuesIn(specs()), test_name);

/// Formulas too large for brute force, where trees are deep and nogoods are many.
TEST(CompleteEngines, AgreeOnLargerFormulasAndKeepTheModelsFound) {
  for (uint64_t seed = 0; seed < seeds(30); ++seed) {
    Random random(seed);
    const Formula formula =
        seed % 2 == 0 ? random_ksat(3, 70, 300, random) : random_ksat(5, 24, 510, random);
    std::set<Outcome> outcomes;
    std::vector<Assignment> models;
    ClauseList exported;
    for (const std::string& spec : specs()) {
      const EngineSpec engine = parse_engine(spec);
      if (!engine.complete() || spec.find("matrix-order") != std::string::npos ||
          spec.find("max-s-u") != std::string::npos ||
          spec.find("max-flips=3:") != std::string::npos ||
          (engine.kind->name == "chsat" && !engine.options.flag("retrace")))
        continue;
      Solo solo(spec, formula, seed);
      const Outcome outcome = solo.run(20'000'000'000, seed % 3 == 0);
      outcomes.insert(outcome);
      if (outcome == Outcome::Model) models.push_back(solo.context().model);
      exported.add_all(solo.exported());
    }
    ASSERT_EQ(outcomes, std::set{models.empty() ? Outcome::Refuted : Outcome::Model}) << seed;
    for (const Assignment& model : models) {
      ASSERT_EQ(count_falsified(extended(formula, exported), model), 0U) << seed;
    }
  }
}

TEST(Engines, HandleTheSmallestFormulas) {
  for (const std::string& spec : specs()) {
    SCOPED_TRACE(spec);
    EXPECT_EQ(Solo(spec, formula_of({{1}, {}})).run(10'000'000), Outcome::Refuted);
    if (spec == "counting") continue;
    EXPECT_EQ(Solo(spec, Formula()).run(10'000'000), Outcome::Model);
    EXPECT_EQ(Solo(spec, formula_of({{3}})).run(10'000'000), Outcome::Model);
  }
}

TEST(EngineTask, SlicesDoNotChangeTheSearch) {
  Random random(3);
  const Formula formula = random_ksat(3, 100, 410, random);
  for (const std::string spec : {"walksat", "hsat", "chsat:propagate=true:shorten=true"}) {
    Solo coarse(spec, formula);
    Solo fine(spec, formula);
    ASSERT_EQ(coarse.run(10'000'000'000), Outcome::Model);
    ASSERT_EQ(fine.run(10'000'000'000, true), Outcome::Model);
    EXPECT_EQ(coarse.context().counters, fine.context().counters);
  }
}

TEST(ChSat, ShorteningGivesShorterNogoods) {
  Random random(1);
  const Formula formula = random_ksat(3, 200, 900, random);
  const auto mean_length = [&](const std::string& spec) {
    Solo solo(spec + ":max-iterations=20000", formula);
    solo.run(100'000'000'000, true);
    return static_cast<double>(solo.exported().literals.size()) / solo.exported().size();
  };
  EXPECT_LT(2 * mean_length("chsat:propagate=true:shorten=true"), mean_length("chsat"));
}

}  // namespace
}  // namespace posse::testing
