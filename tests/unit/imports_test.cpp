// Clauses that arrive in the middle of a search, which may be of a preprocessed formula.
#include <gtest/gtest.h>

#include <algorithm>

#include "generate/random_formulas.hpp"
#include "planning/registry.hpp"
#include "session/preprocess.hpp"
#include "support/brute_force.hpp"
#include "support/effort.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

/// Each engine, with walks so short that it looks up before a small formula is solved.
std::vector<std::string> importing_specs() {
  std::vector<std::string> all = {
      "dp:model-splitting=full", "dp:branch=matrix-order:model-splitting=restricted",
      "chsat:propagate=true:shorten=true:retrace=true:max-nogoods=2",
      "cdcl:cubes=true:cube-conflicts=1:sweep=false:lucky=false", "satz:resolvents=false:depth=2"};
  for (const EngineKind& kind : engine_kinds()) {
    if (kind.abilities.check != nullptr) continue;
    std::string& spec = all.emplace_back(kind.name);
    if (kind.family == Family::Local) spec += ":max-flips=3";
    // Either of the two would decide so small a formula before the search.
    if (kind.name == "cdcl" || kind.name == "symmetry") spec += ":sweep=false:lucky=false";
    if (kind.name == "walksatz") spec += ":max-flips=1:max-tries=1";
  }
  return all;
}

/// A dense core, which takes some search, and two variables in few clauses, which a preprocessor
/// eliminates. Some seeds give the structured formulas of the other differential tests. A `hard`
/// one takes CDCL a few hundred conflicts, and so past a restart.
Formula lasting_formula(uint64_t seed, bool hard) {
  if (seed % 4 == 3) return small_formula(seed / 4, 13);
  Random random(seed);
  const Formula core = hard            ? random_ksat(7, 12, 1030, random)
                       : seed % 4 == 0 ? random_ksat(4, 11, 105, random)
                                       : random_ksat(5, 11, 220, random);
  ClauseList loose;
  for (Var var = core.variables(); var < core.variables() + 2; ++var) {
    for (const Clause rest : random_ksat(2, core.variables(), 2, random))
      loose.add({Lit(var, random.coin()), rest[0], rest[1]});
  }
  return extended(core, loose);
}

uint64_t search_steps(const Counters& counters) {
  return counters.flips + counters.nodes + counters.conflicts;
}

void deliver_a_consequence(Solo& solo, const Models& models, Var variables, Random& random) {
  for (const Clause clause : random_ksat(1 + random.below(3), variables, 12, random)) {
    if (models.imply(clause)) return solo.deliver(clause);
  }
}

/// Nothing is delivered before the search has made a step. NotYet if the slices run out.
Outcome run_with_imports(Solo& solo, const Models& models, Var variables, uint64_t seed,
                         uint64_t slices) {
  Random random(seed);
  Outcome outcome = Outcome::NotYet;
  Context& context = solo.context();
  for (int deliveries = 0; outcome == Outcome::NotYet && slices > 0;) {
    outcome = solo.step(300, seed % 3 == 0);
    if (outcome != Outcome::NotYet || search_steps(context.counters) == 0) continue;
    --slices;
    solo.ports().age += 0.01;
    if (deliveries == 8 || !context.imports.empty() || random.below(1 + seed % 5) > 0) continue;
    deliver_a_consequence(solo, models, variables, random);
    deliveries += context.imports.empty() ? 0 : 1;
  }
  return outcome;
}

void expect_right(Solo& solo, Outcome outcome, const Models& models, bool complete) {
  const Outcome right = models.satisfiable() ? Outcome::Model : Outcome::Refuted;
  const bool undecided = outcome == Outcome::NotYet || outcome == Outcome::Exhausted;
  EXPECT_TRUE(outcome == right || (undecided && !complete));
  EXPECT_TRUE(outcome != Outcome::Model || models.contains(solo.context().model));
  for (const Clause clause : solo.exported()) EXPECT_TRUE(models.imply(clause));
}

class MidSearch : public ::testing::TestWithParam<std::string> {};

TEST_P(MidSearch, ImportsAreTakenAndChangeNoAnswer) {
  const std::string& spec = GetParam();
  const bool complete = parse_engine(spec).complete();
  const bool learns = spec.starts_with("cdcl:sweep") || spec.starts_with("symmetry");
  // Satisfiable formulas on which it took a clause: as given, and preprocessed.
  std::array<int, 2> took{};
  for (uint64_t seed = 0; seed < (complete ? 100 : 30); ++seed) {
    const Formula formula = lasting_formula(seed, learns && seed % 4 == 1);
    const Models models(formula);
    for (const bool preprocess : {false, true}) {
      SCOPED_TRACE(std::to_string(seed) + (preprocess ? ", preprocessed" : ""));
      Solo solo(spec, formula, seed, preprocess);
      const Outcome outcome =
          run_with_imports(solo, models, formula.variables(), seed, complete ? 1'000'000 : 500);
      expect_right(solo, outcome, models, complete);
      if (models.satisfiable() && solo.context().counters.clauses_imported > 0) ++took[preprocess];
    }
  }
  RecordProperty("given", took[0]);
  RecordProperty("preprocessed", took[1]);
  // These analyse the formula as it is given, and leave their trays alone.
  if (spec == "xor" || spec == "counting" || spec == "brute") return;
  EXPECT_GT(took[0], 0);
  EXPECT_GT(took[1], 0);
}

std::string spec_as_name(const ::testing::TestParamInfo<std::string>& info) {
  std::string name = info.param;
  std::ranges::replace_if(
      name, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Engines, MidSearch, ::testing::ValuesIn(importing_specs()), spec_as_name);

/// The input is the engine's formula and one unit, which it learns of late, as after preprocessing.
TEST(Imports, ThatRemoveModelsMakeNoTreeSearchRefuteTheRest) {
  for (const std::string& spec : importing_specs()) {
    if (parse_engine(spec).kind->family != Family::Tree) continue;
    uint64_t taken = 0;
    for (uint64_t seed = 0; seed < 300; ++seed) {
      Random random(seed);
      const Formula formula = random_ksat(3, 12, 20, random);
      const Lit unit(random.below(12), random.coin());
      if (Models(formula).imply(std::array{~unit})) continue;
      Solo solo(spec, formula, seed);
      Outcome outcome = Outcome::NotYet;
      while (outcome == Outcome::NotYet && solo.context().counters.nodes <= seed % 4)
        outcome = solo.step(1);
      solo.deliver(std::array{unit});
      ASSERT_EQ(solo.run(kPlenty), Outcome::Model) << spec << ", seed " << seed;
      taken += solo.context().counters.clauses_imported;
    }
    EXPECT_GT(taken, 0U) << spec;
  }
}

/// The input says which of two symmetric variables is true, and the simplified formula does not.
TEST(Imports, AgreeWithTheSymmetriesThatAreBroken) {
  const Formula simplified = formula_of({{1, 2}, {-1, -2}, {3, 4, 5}, {-3, -4, -5}});
  for (const int unit : {1, 2}) {
    Solo solo("symmetry", simplified);
    solo.context().is_relaxed = true;
    solo.ports().imports.add(literals_of({unit}));
    EXPECT_EQ(solo.run(kPlenty), Outcome::Model);
    EXPECT_GT(solo.context().counters.iterations, 0U);
  }
}

/// Claims whatever is in `context.model`.
struct Claimant final : Engine {
  Outcome search() override { return Outcome::Model; }
};

TEST(Preprocessing, RepairsEveryModel) {
  uint64_t changes = 0;
  for (uint64_t seed = 0; seed < seeds(100); ++seed) {
    const Formula formula = normalized(small_formula(seed, 9));
    Ports ports;
    Context context(formula, {}, seed, ports);
    const Context* inner = nullptr;
    const auto engine = make_preprocessed(context, [&](Context& given) {
      inner = &given;
      return std::make_unique<Claimant>();
    });
    if (inner == nullptr) continue;
    Assignment values(formula.variables());
    for (uint32_t mask = 0; mask < 1U << values.size(); ++mask) {
      for (Var var = 0; var < values.size(); ++var) values[var] = mask >> var & 1;
      if (count_falsified(inner->formula, values) > 0) continue;
      context.model = values;
      ASSERT_EQ(engine->search(), Outcome::Model);
      ASSERT_EQ(count_falsified(formula, context.model), 0U) << seed;
      changes += context.model != values ? 1 : 0;
    }
  }
  EXPECT_GT(changes, 0U);
}

}  // namespace
}  // namespace posse::testing
