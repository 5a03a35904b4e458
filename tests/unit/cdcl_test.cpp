// The CDCL solver on formulas too large for the model-based tester in tests/cdcl.
#include <gtest/gtest.h>

#include "base/buffer.hpp"
#include "base/radix_sort.hpp"
#include "cdcl/solver.hpp"
#include "cdcl/state/audit.hpp"
#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "session/solver_counts.hpp"
#include "support/brute_force.hpp"
#include "support/proofs.hpp"

namespace posse::testing {
namespace {

struct Payments final : cdcl::Callbacks {
  void spend(Ticks ticks) override {
    total += ticks;
    largest = std::max(largest, ticks);
  }
  Ticks total = 0;
  Ticks largest = 0;
};

Formula threshold_formula(Var variables, uint64_t seed) {
  Random random(seed);
  return random_ksat(3, variables, 9 * variables / 2, random);
}

TEST(CdclSolver, SearchesAlikeHoweverItIsInterrupted) {
  const auto run = [](cdcl::Limits limits) {
    Payments host;
    cdcl::Solver solver({.probe_interval = 5, .eliminate_interval = 10}, host);
    solver.add(threshold_formula(170, 1));
    while (solver.solve({}, limits) == Status::Unknown) continue;
    return solver.statistics();
  };
  const cdcl::Statistics whole = run({});
  EXPECT_GT(whole.mode_switches, 0U);
  EXPECT_TRUE(whole == run({.ticks = 1000}));
  EXPECT_TRUE(whole == run({.conflicts = 7}));
}

TEST(CdclSolver, PaysOftenOnALargeFormula) {
  Payments host;
  cdcl::Solver solver({.reduce_interval = 50}, host);
  solver.add(threshold_formula(30'000, 1));
  solver.simplify(1);
  EXPECT_EQ(solver.solve({}, {.conflicts = 300}), Status::Unknown);
  EXPECT_GT(solver.statistics().eliminated_variables, 0U);
  EXPECT_GT(solver.statistics().reductions, 0U);
  EXPECT_LT(50 * host.largest, host.total);
}

TEST(CdclSolver, HalvingCapsTheLearnedClauses) {
  const auto kept_clauses = [](bool halving) {
    Payments host;
    cdcl::Solver solver(cdcl::without_simplification({.reduce_interval = 1'000'000}), host);
    solver.add(threshold_formula(400, 1));
    solver.solve({}, {.conflicts = 4000});
    if (halving) solver.halve_learned();
    EXPECT_EQ(solver.solve({}, {.conflicts = 16'000}), Status::Unknown);
    const cdcl::Statistics& counted = solver.statistics();
    return counted.conflicts - counted.reduced_clauses - counted.subsumed_clauses;
  };
  EXPECT_GT(kept_clauses(false), 15'000U);
  EXPECT_LT(kept_clauses(true), 3000U);
}

TEST(CdclSolver, ItsBestTrailIsFarBetterThanChance) {
  const Formula formula = threshold_formula(400, 2);
  Payments host;
  cdcl::Solver solver({.modes = cdcl::Modes::Stable}, host);
  solver.add(formula);
  ASSERT_EQ(solver.solve({}, {.conflicts = 3000}), Status::Unknown);
  EXPECT_GT(solver.best_version(), 0U);
  // A random assignment falsifies one clause in eight.
  EXPECT_LT(count_falsified(formula, solver.best(400)), formula.size() / 16);
}

TEST(CdclSolver, AWalkFreesOnlyLargeWatchesAndTheSearchGoesOn) {
  const auto lean_walks = [](cdcl::Settings settings) {
    settings.modes = cdcl::Modes::Stable;
    settings.rephase_interval = 20;
    settings.walk_effort = 0.001;
    settings.check = true;
    Payments host;
    cdcl::Solver solver(settings, host);
    solver.add(threshold_formula(170, 1));
    EXPECT_EQ(solver.solve({}, {}), Status::Unsatisfiable);
    EXPECT_GT(solver.statistics().walk_flips, 0U);
    return solver.statistics().lean_walks;
  };
  EXPECT_EQ(lean_walks({}), 0U);
  EXPECT_GT(lean_walks({.lean_walk_kib = 1}), 0U);
}

TEST(CdclAudit, RefusesWhatDoesNotFollow) {
  cdcl::Audit audit;
  for (const Clause clause : formula_of({{1, 2}, {-1, 3}, {-2, 3}, {3, 4, 5}})) audit.given(clause);
  EXPECT_THROW(audit.derived(literals_of({1}), {}, false), std::logic_error);
  // Pure, and so RAT, but not implied.
  EXPECT_THROW(audit.derived(literals_of({4}), {}, false), std::logic_error);
  ClauseList antecedents;
  antecedents.add(literals_of({-1, 3}));
  EXPECT_THROW(audit.derived(literals_of({3}), antecedents, false), std::logic_error);
  antecedents.add_all(formula_of({{-2, 3}, {1, 2}}));
  EXPECT_NO_THROW(audit.derived(literals_of({3}), antecedents, false));
  EXPECT_NO_THROW(audit.verify_model({1, 0, 1, 0, 0}));
  EXPECT_THROW(audit.verify_model({1, 0, 0, 1, 0}), std::logic_error);
}

TEST(CdclProofs, HaveVariablesOfCdclAndOfXorAtOnce) {
  // Parities that imply an equivalence, beside a pigeonhole formula.
  const Formula holes = pigeons(9, 8);
  ClauseList parities;
  const Var first = holes.variables();
  for (const Var third : {first + 2, first + 3}) {
    for (uint32_t signs = 0; signs < 4; ++signs) {
      const bool one = (signs & 1) != 0;
      const bool two = (signs & 2) != 0;
      parities.add({Lit(first, one), Lit(first + 1, two), Lit(third, one != two)});
    }
  }
  const Formula formula = extended(holes, parities);
  std::string proof;
  const RunResult result = prove(job_for(formula, "cdcl*2,xor:complete=false"), 3, proof);
  ASSERT_TRUE(result.proved);
  EXPECT_GT(solver_counts(result.ranks.engines[0].counters).added_variables, 0U);
  EXPECT_GT(solver_counts(result.ranks.engines[1].counters).added_variables, 0U);
  EXPECT_GT(result.ranks.engines[2].counters.clauses_exported, 0U);
  EXPECT_EQ(objection(formula, proof), "");
}

TEST(Buffer, KeepsItsContentsAsItMovesBetweenHeapAndPages) {
  Buffer<uint32_t> buffer;
  for (uint32_t i = 0; i < 1'500'000; ++i) buffer.push_back(i);
  for (const uint32_t size : {1'500'000, 700'000, 1000}) {
    buffer.resize(size);
    buffer.trim();
    uint32_t next = 0;
    EXPECT_TRUE(std::ranges::all_of(buffer, [&](uint32_t item) { return item == next++; }));
    EXPECT_EQ(next, size);
  }
}

TEST(RadixSort, IsAStableSortByTheUpperHalf) {
  Random random(1);
  for (const size_t size : {0, 1, 24, 25, 1000}) {
    for (const uint32_t mask : {0x7U, 0xff00ffU, UINT32_MAX}) {
      std::vector<uint64_t> items(size);
      for (uint64_t& item : items) item = keyed(random.next() & mask, random.below(100));
      std::vector<uint64_t> expected = items;
      std::ranges::stable_sort(expected, {}, [](uint64_t item) { return item >> 32; });
      std::vector<uint64_t> spare;
      sort_by_upper_half(items, spare);
      EXPECT_EQ(items, expected);
    }
  }
}

}  // namespace
}  // namespace posse::testing
