// The search of many nodes at once, against brute force and against look-ahead without it.
#include "dpll/bulk_search.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "generate/random_formulas.hpp"
#include "support/brute_force.hpp"
#include "support/effort.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

/// `formula` with its variables spread over `total`, the first and the last among them.
Formula spread_over(const Formula& formula, Var total) {
  ClauseList clauses;
  for (const Clause clause : formula) {
    for (const Lit lit : clause)
      clauses.literals.emplace_back(lit.var() * (total - 1) / (formula.variables() - 1),
                                    lit.positive());
    clauses.close();
  }
  return {total, std::move(clauses)};
}

std::vector<Var> first_variables(Var count) {
  std::vector<Var> order(count);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

TEST(BulkSearch, AgreesWithBruteForce) {
  // With 7 among the lengths, the widest clauses are often left out of the sweeps and yet decide.
  const std::vector<std::vector<uint32_t>> lengths{{2, 3}, {3}, {4}, {3, 7}, {4, 5, 6, 7}, {7}};
  const std::vector<uint32_t> ratios{2, 4, 10, 8, 24, 85};
  BulkSearch bulk;
  Meter meter;
  uint64_t models = 0;
  const uint64_t trials = seeds(600);
  for (uint64_t seed = 0; seed < trials; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Var variables = 7 + random.below(8);
    const Formula dense = random_formula(lengths[seed % 6], variables,
                                         uint64_t{ratios[seed % 6]} * variables + random.below(20),
                                         Rejection::None, random);
    const Formula formula = spread_over(dense, seed % 5 < 2 ? 64 : variables);
    const auto result =
        bulk.search(Residual(formula), first_variables(formula.variables()), UINT64_MAX, meter);
    ASSERT_EQ(result, Models(dense).satisfiable() ? BulkSearch::Result::Model
                                                  : BulkSearch::Result::Refuted);
    if (result != BulkSearch::Result::Model) continue;
    Assignment values(formula.variables());
    for (Var var = 0; var < values.size(); ++var) values[var] = bulk.value(var) ? 1 : 0;
    ASSERT_EQ(count_falsified(formula, values), 0U);
    ++models;
  }
  EXPECT_GT(models, trials / 5);
  EXPECT_LT(models, trials - trials / 5);
}

TEST(BulkSearch, GivesUpAfterItsSteps) {
  Random random(1);
  BulkSearch bulk;
  Meter meter;
  EXPECT_EQ(bulk.search(Residual(random_ksat(7, 50, 4600, random)), first_variables(50), 3, meter),
            BulkSearch::Result::GaveUp);
  EXPECT_EQ(bulk.steps(), 3U);
}

TEST(BulkSearch, LookaheadGivesTheSameAnswersWithItInFewerNodes) {
  std::set<Outcome> seen;
  uint64_t nodes_with = 0;
  uint64_t nodes_without = 0;
  for (uint64_t seed = 0; seed < seeds(60); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Formula formula =
        seed % 2 == 0 ? random_ksat(5, 38, 815, random) : random_ksat(7, 22, 1950, random);
    // With one step wanted, some searches give up.
    Solo with(seed % 4 < 2 ? "lookahead" : "lookahead:bulk-steps=1", formula);
    Solo without("lookahead:bulk-steps=0", formula);
    const Outcome outcome = with.run(kPlenty);
    ASSERT_EQ(outcome, without.run(kPlenty));
    ASSERT_TRUE(outcome != Outcome::Model || count_falsified(formula, with.context().model) == 0);
    seen.insert(outcome);
    nodes_with += with.context().counters.nodes;
    nodes_without += without.context().counters.nodes;
  }
  EXPECT_EQ(seen, (std::set{Outcome::Model, Outcome::Refuted}));
  EXPECT_LT(4 * nodes_with, nodes_without);
}

TEST(BulkSearch, LookaheadUsesItAlthoughItsOwnLeavesHaveManyFreeVariables) {
  Random random(1);
  const Formula formula = random_ksat(5, 72, 1700, random);
  Solo with("lookahead", formula);
  Solo without("lookahead:bulk-steps=0", formula);
  ASSERT_EQ(with.run(kPlenty), Outcome::Refuted);
  ASSERT_EQ(without.run(kPlenty), Outcome::Refuted);
  EXPECT_LT(15 * with.context().counters.nodes, without.context().counters.nodes);
}

}  // namespace
}  // namespace posse::testing
