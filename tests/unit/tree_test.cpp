#include <gtest/gtest.h>

#include "engines/tree/closure.hpp"
#include "engines/tree/equivalences.hpp"
#include "engines/tree/resolvents.hpp"
#include "support/brute_force.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

Implications graph_of(const Formula& formula) {
  return implications_of(formula.variables(), formula);
}

TEST(ImplicationGraph, CyclesBecomeClasses) {
  const Formula formula = formula_of({{-1, -2}, {2, 3}, {-3, 1}, {-3, 4}});
  EXPECT_EQ(equivalence_classes(4, graph_of(formula)), literals_of({1, -1, 1, 4}));
}

TEST(ImplicationGraph, ALiteralEquivalentToItsOppositeIsAContradiction) {
  EXPECT_FALSE(equivalence_classes(2, graph_of(formula_of({{1, 2}, {1, -2}, {-1, 2}, {-1, -2}}))));
}

TEST(ImplicationGraph, ALongChainNeedsNoRecursion) {
  constexpr Var kLength = 300'000;
  ClauseList chain;
  for (Var var = 0; var < kLength; ++var)
    chain.add({Lit(var, false), Lit((var + 1) % kLength, true)});
  EXPECT_EQ(equivalence_classes(kLength, implications_of(kLength, chain)),
            std::vector<Lit>(kLength, Lit(0, true)));
}

TEST(ImplicationGraph, TheClosureIsTransitive) {
  Closure closure(4, graph_of(formula_of({{-1, 2}, {-2, -3}, {4, 1}})));
  for (int repeat = 0; repeat < 2; ++repeat) {
    const auto implied = closure.implied_by(Lit::from_dimacs(1));
    EXPECT_EQ(std::vector(implied.begin(), implied.end()), literals_of({2, -3}));
  }
}

TEST(Resolvents, AreAddedAndSubsume) {
  Meter meter;
  const Formula result =
      with_short_resolvents(formula_of({{1, 2, 3}, {1, 2, -3}, {1, 4, 5, 6}}), meter);
  EXPECT_EQ(numbers_of(result), (std::vector<std::vector<int>>{{1, 2}, {1, 4, 5, 6}}));
}

TEST(Resolvents, KeepTheModels) {
  for (uint64_t seed = 0; seed < 400; ++seed) {
    const Formula formula = normalized(small_formula(seed, 9));
    Meter meter;
    const Formula result = with_short_resolvents(formula, meter);
    const Models models(formula);
    ASSERT_EQ(Models(result).count(), models.count());
    for (const Clause clause : result) ASSERT_TRUE(models.imply(clause));
  }
}

}  // namespace
}  // namespace posse::testing
