// The contexts that an engine gives to the searches inside it.
#include <gtest/gtest.h>

#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "planning/registry.hpp"
#include "searches/structure/kinds.hpp"
#include "support/brute_force.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

TEST(InnerContext, SharesTheWorkAndThePortsOfTheOuter) {
  Ports ports;
  Context outer(formula_of({{1, 2}, {-1, 2}}), {}, 1, ports);
  Context inner = outer.simplified(Formula(2, {}));
  inner.meter.spend(5);
  ++inner.counters.flips;
  inner.exports.share(literals_of({2}));
  EXPECT_EQ(outer.meter.spent(), 5U);
  EXPECT_EQ(outer.counters.flips, 1U);
  EXPECT_EQ(ports.exports.take().size(), 1U);
  EXPECT_EQ(outer.formula.size(), 2U);
  EXPECT_TRUE(inner.is_relaxed && !outer.is_relaxed);
}

TEST(InnerContext, ThatIsClosedImportsButLetsNoClauseOut) {
  const Formula formula = pigeons(6, 5);
  for (const char* name : {"cdcl", "chsat"}) {
    for (const bool closed : {false, true}) {
      SCOPED_TRACE(std::string(name) + (closed ? ", closed" : ""));
      const EngineKind& kind = engine_named(name);
      Options options(kind.options);
      // Sweeping would refute so small a formula before the search.
      if (kind.name == "cdcl") options.set("sweep", false);
      Ports ports;
      ports.imports.add(literals_of({1, 7}));
      Context outer(formula, options, 1, ports);
      Context inner = closed ? outer.closed(formula) : outer.simplified(formula);
      EXPECT_EQ(kind.make(inner)->search(), Outcome::Refuted);
      EXPECT_EQ(outer.counters.clauses_imported, 1U);
      EXPECT_EQ(ports.exports.empty(), closed);
    }
  }
}

/// The nogoods of a folded formula exclude the models that are not symmetric.
TEST(InnerContext, KeepsAWalkerThatLearnsFromExportingUnderFold) {
  const EngineKind kind = fold_kind(engine_named("chsat"));
  uint64_t conflicts = 0;
  for (uint64_t seed = 0; seed < 5; ++seed) {
    Random random(seed);
    const Formula half = random_ksat(3, 20, 80, random);
    ClauseList copy;
    copy.add_all(half);
    for (Lit& lit : copy.literals) lit = Lit(lit.var() + 20, lit.positive());
    Options options(kind.options);
    options.set("fallback", false);
    EngineTask task(kind.make, extended(half, copy), options, seed);
    EXPECT_NE(task.run(kPlenty), Outcome::Refuted);
    EXPECT_TRUE(task.ports().exports.empty());
    conflicts += task.context().counters.conflicts;
  }
  EXPECT_GT(conflicts, 0U);
}

TEST(InnerContext, IsFreedWithAnEngineThatIsAbandoned) {
  Random random(1);
  const Formula formula = random_ksat(3, 300, 1400, random);
  std::weak_ptr<const void> storage;
  struct Wrapper final : Engine {
    Wrapper(Context& outer, const Formula& other) : inner(outer.closed(other)) {}
    Outcome search() override {
      for (;;) inner.meter.pause();
    }
    Context inner;
  };
  const auto make = [&](Context& context) {
    const auto owner = std::make_shared<int>();
    storage = owner;
    return std::make_unique<Wrapper>(
        context, Formula(formula.variables(), formula.literals(), formula.starts(), owner));
  };
  EngineTask task(make, formula, {}, 1);
  task.run(1);
  EXPECT_FALSE(storage.expired());
  task.abandon();
  EXPECT_TRUE(storage.expired());
}

}  // namespace
}  // namespace posse::testing
