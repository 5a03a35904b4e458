// What the CDCL solver does only on a large formula. The tester in tests/cdcl lowers that size.
#include <gtest/gtest.h>

#include "cdcl/solver.hpp"
#include "cdcl/trimming.hpp"
#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "support/brute_force.hpp"
#include "support/unpaid.hpp"

namespace posse::testing {
namespace {

/// `core` with so many AND and XOR gates on top, which nothing reads in the end.
Formula with_unread_gates(const Formula& core, Var gates, Random& random) {
  ClauseList clauses;
  for (Var var = core.variables(); var < core.variables() + gates; ++var) {
    const Lit output(var, true);
    const Lit one(random.below(var / 2), random.coin());
    const Lit other(var - 1 - random.below(var / 2), random.coin());
    clauses.add({output, ~one, ~other});
    if (random.coin()) {
      for (const Lit input : {one, other}) clauses.add({~output, input});
    } else {
      clauses.add({output, one, other});
      for (const Lit input : {one, ~one})
        clauses.add({~output, input, other.negated_if(input == one)});
    }
  }
  return extended(core, clauses);
}

TEST(Trimming, LeavesTheConeOfInfluenceInAnyOrder) {
  Random random(1);
  const Formula core = pigeons(7, 6);
  const Formula formula = shuffled(with_unread_gates(core, 5000, random), random);
  Unpaid host;
  cdcl::Clock clock(host);
  const cdcl::Trimming trimming = cdcl::trim(formula, clock);
  EXPECT_EQ(trimming.removals.size(), formula.size() - core.size());
  EXPECT_EQ(std::ranges::count(trimming.is_removed, false), core.size());
}

TEST(Trimming, ModelsAreWholeAndATrimmedVariableCanBeAssumed) {
  Random random(1);
  const Formula formula = with_unread_gates(queens(8), 3000, random);
  Unpaid host;
  cdcl::Solver solver({.check = true, .large_literals = formula.literals().size()}, host);
  solver.add(formula);
  EXPECT_EQ(solver.statistics().trimmed_variables, 3000U);
  ASSERT_EQ(solver.solve(), Status::Satisfiable);
  const Assignment model = solver.model(formula.variables());
  EXPECT_EQ(count_falsified(formula, model), 0U);

  // The inputs decide the last gate.
  std::vector<Lit> assumptions;
  for (Var var = 0; var < 64; ++var) assumptions.emplace_back(var, model[var] != 0);
  assumptions.emplace_back(formula.variables() - 1, model.back() == 0);
  EXPECT_EQ(solver.solve(assumptions), Status::Unsatisfiable);
}

TEST(LargeFormula, IsEliminatedByTheWorkAndNotByTheConflicts) {
  Random random(1);
  const Formula formula = random_ksat(3, 2000, 8600, random);
  const auto eliminated = [&](uint64_t large) {
    Unpaid host;
    cdcl::Solver solver({.large_literals = large}, host);
    solver.add(formula);
    EXPECT_EQ(solver.solve({}, {.conflicts = 1000}), Status::Unknown);
    return solver.statistics().eliminated_variables;
  };
  EXPECT_GT(eliminated(20'000), 0U);
  EXPECT_EQ(eliminated(30'000), 0U);
}

}  // namespace
}  // namespace posse::testing
