#include "cdcl/simplify/techniques.hpp"

#include <gtest/gtest.h>

#include "cdcl/intake.hpp"
#include "cdcl/settings.hpp"
#include "cnf/encode.hpp"

namespace posse::cdcl {
namespace {

struct IdleCallbacks : Callbacks {
  void spend(Ticks /*ticks*/) override {}
};

struct Factored {
  uint64_t clauses;
  uint64_t added_variables;
};

/// The audit checks every step.
Factored factored(const ClauseList& clauses, uint32_t bound, Steps steps = 1'000'000) {
  IdleCallbacks callbacks;
  Database db(callbacks, nullptr, true);
  Heuristics heuristics(db, Settings().score_memory);
  Intake intake(db, heuristics, true);
  for (const Clause clause : clauses) intake.add(clause);
  intake.finish();
  factor(db, Budget(db.clock, steps), bound);
  return {db.binary_clauses + db.irredundant_clauses, db.statistics.added_variables};
}

ClauseList pairwise_at_most_one(Var size) {
  std::vector<Lit> group;
  for (Var var = 0; var < size; ++var) group.emplace_back(var, true);
  ClauseList clauses;
  add_at_most_one(clauses, group);
  return clauses;
}

/// Three literals times quotients of 1, 2, 3 and 4 literals.
ClauseList mixed_product() {
  ClauseList clauses;
  for (Var row = 0; row < 3; ++row) {
    for (Var size = 1; size <= 4; ++size) {
      for (Var i = 0; i < size; ++i) clauses.literals.emplace_back(10 * size + i, false);
      clauses.literals.emplace_back(row, true);
      clauses.close();
    }
  }
  return clauses;
}

TEST(CdclFactor, MakesAtMostOneLinear) {
  for (const Var size : {5, 10, 30, 100})
    EXPECT_LE(factored(pairwise_at_most_one(size), 0).clauses, 7 * size / 2 - 8) << size;
}

TEST(CdclFactor, SavesMoreThanTheBound) {
  EXPECT_EQ(factored(mixed_product(), 4).clauses, 7U);
  EXPECT_EQ(factored(mixed_product(), 5).clauses, 12U);
}

TEST(CdclFactor, CountsNoClauseTwice) {
  ClauseList clauses = mixed_product();
  clauses.add_all(mixed_product());
  EXPECT_EQ(factored(clauses, 5).added_variables, 0U);
}

TEST(CdclFactor, DoesNothingWithoutABudget) {
  EXPECT_EQ(factored(pairwise_at_most_one(10), 0, 0).added_variables, 0U);
}

}  // namespace
}  // namespace posse::cdcl
