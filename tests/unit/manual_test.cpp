// The engine that docs/internals/architecture.md shows. The build takes it from the page.
#include <gtest/gtest.h>

#include "engine/engine_task.hpp"
#include "manual/example_engine.inc"
#include "support/brute_force.hpp"

namespace posse::testing {
namespace {

TEST(Manual, TheExampleEngineFindsModelsAndGivesUpOnTheRest) {
  const EngineKind kind = random_walk_kind();
  Options options(kind.options);
  options.set("max-flips", int64_t{3000});
  int found = 0;
  for (uint64_t seed = 0; seed < 100; ++seed) {
    const Formula formula = normalized(small_formula(seed, 8));
    if (formula.has_empty_clause()) continue;
    EngineTask task(kind.make, formula, options, seed);
    while (task.run(1000) == Outcome::NotYet) continue;
    const Models models(formula);
    ASSERT_EQ(task.outcome(), models.satisfiable() ? Outcome::Model : Outcome::Exhausted) << seed;
    ASSERT_TRUE(!models.satisfiable() || models.contains(task.context().model));
    found += models.satisfiable() ? 1 : 0;
  }
  EXPECT_GT(found, 20);
}

}  // namespace
}  // namespace posse::testing
