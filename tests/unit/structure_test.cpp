#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "cnf/encode.hpp"
#include "generate/crafted.hpp"
#include "generate/graphs.hpp"
#include "generate/random_formulas.hpp"
#include "planning/features.hpp"
#include "searches/structure/cardinality.hpp"
#include "searches/structure/gauss.hpp"
#include "session/preprocess.hpp"
#include "session/session.hpp"
#include "support/brute_force.hpp"
#include "support/cluster.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

Formula disguised(const Formula& formula) {
  Random random(1);
  return shuffled(formula, random);
}

TEST(Parities, AreRecoveredOnlyWhenWhole) {
  ClauseList clauses;
  add_parity(clauses, std::vector<Var>{4, 0, 2}, true);
  clauses.add_all(formula_of({{1, 2, 6}, {-1, -2, 6}, {-1, 2, -6}, {1, 2, 6}}));
  Meter meter;
  const RecoveredParities recovered = recover_parities(clauses, meter);
  EXPECT_EQ(recovered.parities, (std::vector<Parity>{{{0, 2, 4}, true}}));
  EXPECT_EQ(recovered.rest.size(), 4U);
}

TEST(Parities, ALongOneIsEncodedInPieces) {
  ClauseList clauses;
  Var variables = 9;
  encode_parity({{0, 1, 2, 3, 4, 5, 6, 7, 8}, true}, variables, clauses);
  EXPECT_EQ(Models(Formula(variables, clauses)).count(), 256U);
  for (Var var = 0; var < 9; ++var) clauses.add({Lit(var, var < 4)});
  EXPECT_FALSE(Models(Formula(variables, clauses)).satisfiable());
}

TEST(Parities, EliminationFindsUnitsAndEquivalences) {
  ParityMatrix matrix(
      std::vector<Parity>{{{0, 3, 4}, true}, {{1, 3, 4}, false}, {{0, 1, 2}, false}}, true);
  Meter meter;
  ASSERT_TRUE(matrix.eliminate(std::vector<uint32_t>{0, 1, 2, 3, 4}, meter));
  EXPECT_EQ(matrix.short_consequences(), (std::vector<Parity>{{{0, 1}, true}, {{2}, true}}));
  EXPECT_EQ(matrix.summands_of({{0, 1}, true}), (std::vector<uint32_t>{0, 1}));
  EXPECT_EQ(matrix.summands_of({{2}, true}), (std::vector<uint32_t>{0, 1, 2}));
}

TEST(Xor, DecidesParityFormulasWithoutSearch) {
  Random random(1);
  EXPECT_EQ(Solo("xor:complete=false", disguised(dubois(200))).run(kPlenty), Outcome::Refuted);
  EXPECT_EQ(Solo("xor:complete=false", disguised(tseitin(300, 5, true, random))).run(kPlenty),
            Outcome::Refuted);
  const Formula even = disguised(tseitin(300, 5, false, random));
  Solo solo("xor:complete=false", even);
  ASSERT_EQ(solo.run(kPlenty), Outcome::Model);
  EXPECT_EQ(count_falsified(even, solo.context().model), 0U);
}

/// Parity checks on 60 bits, of which at most one in each ten is set.
TEST(Xor, DecodesASparseWord) {
  Random random(1);
  ClauseList clauses;
  Var variables = 60;
  for (Var group = 0; group < 60; group += 10) {
    std::vector<Lit> bits;
    for (Var var = group; var < group + 10; ++var) bits.emplace_back(var, true);
    add_at_most_one(clauses, bits);
  }
  for (int check = 0; check < 30; ++check) {
    Parity parity;
    for (Var var = 0; var < 60; ++var) {
      if (random.coin()) parity.add({{var}, var % 10 == 3});
    }
    encode_parity(parity, variables, clauses);
  }
  const Formula formula = disguised(Formula(variables, clauses));
  Solo solo("xor:complete=false", formula);
  ASSERT_EQ(solo.run(kPlenty), Outcome::Model);
  EXPECT_EQ(count_falsified(formula, solo.context().model), 0U);
}

TEST(Counting, RefutesPigeonsAndBoardsButNotWhenTheyFit) {
  EXPECT_EQ(Solo("counting", disguised(pigeons(31, 30))).run(kPlenty), Outcome::Refuted);
  EXPECT_EQ(Solo("counting", disguised(mutilated_chessboard(20))).run(kPlenty), Outcome::Refuted);
  EXPECT_EQ(Solo("counting", disguised(pigeons(30, 30))).run(kPlenty), Outcome::Exhausted);
  EXPECT_EQ(Solo("counting", queens(12)).run(kPlenty), Outcome::Exhausted);
}

TEST(Counting, ASumThatIsJustAttainableProvesNothing) {
  Cardinalities constraints;
  constraints.literals.add_all(formula_of({{1, 2, 3}, {-1, -2, -3}}));
  const std::vector<uint32_t> weights{5, 5};
  constraints.least = {2, 1};
  EXPECT_FALSE(sum_is_unsatisfiable(constraints, weights, 3));
  constraints.least = {2, 2};
  EXPECT_TRUE(sum_is_unsatisfiable(constraints, weights, 3));
}

TEST(Counting, RecoveredConstraintsSayWhatTheFormulaSays) {
  for (uint64_t seed = 6; seed < 1600; seed += 8) {
    const Formula formula = normalized(small_formula(seed, 9));
    Meter meter;
    const Cardinalities constraints = recover_cardinalities(formula, meter, kPlenty);
    for (uint32_t mask = 0; mask < 1U << formula.variables(); ++mask) {
      Assignment values(formula.variables());
      for (Var var = 0; var < values.size(); ++var) values[var] = mask >> var & 1;
      bool all = true;
      for (uint32_t i = 0; i < constraints.least.size(); ++i) {
        all = all && std::ranges::count_if(constraints.literals[i], [&](Lit lit) {
                       return holds(values, lit);
                     }) >= constraints.least[i];
      }
      ASSERT_EQ(all, count_falsified(formula, values) == 0);
    }
  }
}

TEST(Symmetry, RefutesPigeonsAndExportsNothing) {
  Solo solo("symmetry", pigeons(15, 14));
  EXPECT_EQ(solo.run(kPlenty), Outcome::Refuted);
  EXPECT_TRUE(solo.exported().empty());
  EXPECT_EQ(Solo("symmetry", disguised(pigeons(12, 12))).run(kPlenty), Outcome::Model);
}

TEST(Symmetry, ImportsAfterItsOwnVariablesWereEliminated) {
  const Job job = job_for(disguised(ramsey(18, 4, 4)), "symmetry:simplify=1:budget=0.05,cdcl");
  const RunResult result = run_cluster(job, 2, {.most_rounds = 24});
  EXPECT_FALSE(result.verdict.failed) << result.verdict.reason;
  EXPECT_GT(result.ranks.engines[0].counters.iterations, 0U);
  EXPECT_GT(result.ranks.engines[0].counters.clauses_imported, 0U);
}

TEST(Preprocessing, ModelsAreMappedBack) {
  const EngineSpec engine = parse_engine("chsat:propagate=true:shorten=true");
  int smaller = 0;
  for (uint64_t seed = 0; seed < 2000; ++seed) {
    const Formula formula = normalized(small_formula(seed));
    const Models models(formula);
    Formula simplified = formula;
    const auto make = [&](Context& inner) {
      simplified = inner.formula;
      return engine.kind->make(inner);
    };
    EngineTask runner([&](Context& context) { return make_preprocessed(context, make); }, formula,
                      engine.options, seed);
    ASSERT_EQ(runner.run(kPlenty), models.satisfiable() ? Outcome::Model : Outcome::Refuted);
    ASSERT_TRUE(!models.satisfiable() || models.contains(runner.context().model));
    for (const Clause clause : simplified) ASSERT_TRUE(models.imply(clause));
    for (const Clause clause : runner.ports().exports.take()) ASSERT_TRUE(models.imply(clause));
    smaller += models.satisfiable() && simplified.size() < formula.size();
  }
  EXPECT_GT(smaller, 300);
}

TEST(Features, TellFamiliesApartWhateverTheOrder) {
  Random random(1);
  const Formula formula = random_ksat(3, 300, 1280, random);
  EXPECT_GT(Features(formula).randomness(), 0.95);
  EXPECT_EQ(Features(formula).randomness(), Features(disguised(formula)).randomness());
  EXPECT_LT(Features(dubois(50)).randomness(), 0.01);
  EXPECT_GT(Features(disguised(colouring({100, 15, 0.5, false, false}, random))).conflict_density(),
            0.8);
}

TEST(Cdcl, ACallKeepsItsPhasesWhereATrivialAssignmentWouldDo) {
  Ports ports;
  Context context(formula_of({{1, -2}, {2, -3}, {3, -4}}), {}, 1, ports);
  Session session(context, {}, Session::Clauses::OfTheContext);
  session.solver().add(context.formula);
  const Assignment wanted{1, 1, 0, 0};
  session.solver().set_phases(wanted);
  ASSERT_EQ(session.solve({}, {}), Outcome::Model);
  EXPECT_EQ(session.solver().model(4), wanted);
}

TEST(Cdcl, ImportsExportsAndFollowsElites) {
  Random random(1);
  const Job job = job_for(random_ksat(3, 350, 1600, random), "cdcl:guided=true*2,walksat");
  const RunResult result = run_cluster(job, 3, {.most_rounds = 24});
  const Counters& counters = result.ranks.engines[0].counters;
  EXPECT_GT(counters.clauses_exported, 0U);
  EXPECT_GT(counters.clauses_imported, 0U);
  EXPECT_GT(counters.seeded_restarts, 0U);
}

}  // namespace
}  // namespace posse::testing
