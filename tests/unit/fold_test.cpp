// The search among symmetric assignments.
#include <gtest/gtest.h>

#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "planning/registry.hpp"
#include "searches/structure/kinds.hpp"
#include "searches/structure/orbits.hpp"
#include "support/brute_force.hpp"
#include "support/effort.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

/// No three true variables and no `length` false ones lie in an arithmetic progression. Its one
/// symmetry is the reversal.
Formula progressions(uint32_t length, Var variables) {
  ClauseList clauses;
  for (const auto& [size, sign] : {std::pair{3U, false}, {length, true}}) {
    for (Var step = 1; step < variables; ++step) {
      for (Var first = 0; first + (size - 1) * step < variables; ++first) {
        for (Var i = 0; i < size; ++i) clauses.literals.emplace_back(first + i * step, sign);
        clauses.close();
      }
    }
  }
  return {variables, std::move(clauses)};
}

TEST(Orbits, PairEachVariableWithItsMirrorImage) {
  Meter meter;
  const std::vector<Lit> leaders = orbit_leaders(progressions(6, 31), 0.75, meter);
  ASSERT_EQ(leaders.size(), 31U);
  for (Var var = 0; var < 31; ++var) EXPECT_EQ(leaders[var], Lit(std::min(var, 30 - var), true));
  Random random(1);
  EXPECT_TRUE(orbit_leaders(random_ksat(3, 100, 420, random), 0.75, meter).empty());
}

/// The clauses that the walker is given.
uint32_t folded_size(const Formula& formula) {
  uint32_t size = 0;
  EngineKind walker = engine_named("paws");
  walker.make = [&](Context& context) {
    size = context.formula.size();
    return engine_named("paws").make(context);
  };
  const EngineKind kind = fold_kind(walker);
  Ports ports;
  Context context(normalized(formula), Options(kind.options), 1, ports);
  kind.make(context);
  return size;
}

TEST(Fold, LeavesTheSameNumberOfClausesInAnyShuffledCopy) {
  const Formula plain = progressions(7, 45);
  const auto size = folded_size(plain);
  EXPECT_LT(size, plain.size());
  Random random(1);
  for (int copy = 0; copy < 5; ++copy) EXPECT_EQ(folded_size(shuffled(plain, random)), size);
}

TEST(Fold, FindsASymmetricModelWhateverTheNamesAndSigns) {
  for (uint64_t seed = 0; seed < 5; ++seed) {
    Random random(seed);
    const Formula formula = shuffled(progressions(10, 90), random);
    Solo solo("fold:fallback=false", formula, seed);
    ASSERT_EQ(solo.run(kPlenty), Outcome::Model);
    EXPECT_EQ(count_falsified(formula, solo.context().model), 0U);
    EXPECT_LT(folded_size(formula), formula.size() * 6 / 10);
  }
}

TEST(Fold, GivesUpWithoutAClaimWhereNoModelIsSymmetric) {
  EXPECT_EQ(Solo("fold:fallback=false", pigeons(5, 5)).run(kPlenty), Outcome::Exhausted);
  EXPECT_EQ(Solo("fold", pigeons(5, 5)).run(kPlenty), Outcome::Model);
}

/// Each clause comes with its image under a reversal that negates some variables.
Formula mirrored(Random& random) {
  constexpr Var kVariables = 12;
  const uint64_t signs = random.next();
  const Formula half = random_ksat(3, kVariables, 12 + random.below(16), random);
  ClauseList images;
  for (const Clause clause : half) {
    for (const Lit lit : clause) {
      const Var image = kVariables - 1 - lit.var();
      images.literals.push_back(
          Lit(image, lit.positive()).negated_if((signs >> std::min(lit.var(), image) & 1) != 0));
    }
    images.close();
  }
  return extended(half, images);
}

TEST(Fold, StaysSoundWithImportsInMidSearch) {
  uint64_t found = 0;
  for (uint64_t seed = 0; seed < seeds(500); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Formula formula = mirrored(random);
    const Models models(formula);
    Solo solo("fold:fallback=false", formula, seed);
    Outcome outcome = solo.step(1 + random.below(20'000));
    for (uint32_t length = 1; length <= 3 && outcome == Outcome::NotYet; ++length) {
      const Formula candidates = random_ksat(length, formula.variables(), 6, random);
      for (const Clause clause : candidates) {
        if (models.imply(clause)) solo.deliver(clause);
      }
    }
    if (outcome == Outcome::NotYet) outcome = solo.run(500'000);
    ASSERT_NE(outcome, Outcome::Refuted);
    ASSERT_TRUE(outcome != Outcome::Model || models.contains(solo.context().model));
    ASSERT_TRUE(solo.exported().empty());
    found += outcome == Outcome::Model ? 1 : 0;
  }
  EXPECT_GT(found, seeds(500) / 4);
}

}  // namespace
}  // namespace posse::testing
