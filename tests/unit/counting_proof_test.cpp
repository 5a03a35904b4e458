#include "searches/structure/counting_proof.hpp"

#include <gtest/gtest.h>

#include <bit>

#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "searches/structure/cardinality.hpp"
#include "searches/structure/small_weights.hpp"
#include "support/brute_force.hpp"
#include "support/proofs.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

constexpr uint64_t kAnyLemmas = UINT64_MAX;

/// Every clause that has one literal more than may be false.
Formula spelled_out(const Cardinalities& constraints, Var variables) {
  ClauseList clauses;
  for (uint32_t i = 0; i < constraints.least.size(); ++i) {
    const Clause literals = constraints.literals[i];
    for (uint32_t mask = 0; mask < 1U << literals.size(); ++mask) {
      if (std::popcount(mask) + constraints.least[i] != literals.size() + 1) continue;
      for (size_t place = 0; place < literals.size(); ++place) {
        if ((mask >> place & 1) != 0) clauses.literals.push_back(literals[place]);
      }
      clauses.close();
    }
  }
  return {variables, std::move(clauses)};
}

/// Of two to seven literals, of which at least one may be false.
Cardinalities random_cardinalities(Var variables, size_t count, Random& random) {
  Cardinalities constraints;
  while (constraints.least.size() < count) {
    const uint32_t length = 2 + random.below(6);
    constraints.literals.add(random_ksat(length, variables, 1, random)[0]);
    constraints.least.push_back(1 + random.below(length - 1));
  }
  return constraints;
}

/// The proof of one engine, as text; empty if it does not refute the formula.
std::string counted(const Formula& formula) {
  ProofLog log("");
  const Outcome outcome = Solo("counting", formula, 1, false, &log).run(kPlenty);
  return outcome == Outcome::Refuted ? logged(log) : "";
}

TEST(CountingProofs, CoverSumsOfAnyShape) {
  Random random(1);
  for (uint32_t proved = 0; proved < 200;) {
    const Var variables = 7 + random.below(6);
    const Cardinalities constraints = random_cardinalities(variables, 3 + random.below(6), random);
    std::vector<uint32_t> weights(constraints.least.size());
    for (uint32_t& weight : weights) weight = random.below(2 + proved % 3);
    if (!sum_is_unsatisfiable(constraints, weights, variables)) continue;
    ++proved;
    ProofLog log("");
    Meter meter;
    ASSERT_TRUE(prove_sum(constraints, weights, variables, kAnyLemmas, log, meter));
    log.add({});
    ASSERT_EQ(objection(spelled_out(constraints, variables), logged(log)), "") << proved;
  }
}

TEST(CountingProofs, AreFoundWheneverTheCountRefutes) {
  Random random(1);
  size_t refuted = 0;
  for (uint32_t trial = 0; trial < 400; ++trial) {
    const Var variables = 8 + trial % 12;
    const Formula formula =
        spelled_out(random_cardinalities(variables, variables / 2 + trial % 7, random), variables);
    const bool refutes = Solo("counting", formula).run(kPlenty) == Outcome::Refuted;
    const std::string proof = counted(formula);
    ASSERT_EQ(!proof.empty(), refutes) << trial;
    if (!refutes) continue;
    ++refuted;
    ASSERT_EQ(objection(formula, proof), "") << trial;
  }
  EXPECT_GT(refuted, 30U);
}

TEST(CountingProofs, HaveOneSizeInAnyOrder) {
  Random random(1);
  for (const Formula& formula : {pigeons(11, 10), pigeons(16, 8), mutilated_chessboard(10)}) {
    const std::string plain = counted(formula);
    EXPECT_EQ(objection(formula, plain), "");
    for (int copy = 0; copy < 3; ++copy) {
      const Formula other = shuffled(formula, random);
      const std::string proof = counted(other);
      EXPECT_EQ(objection(other, proof), "");
      EXPECT_LT(proof.size(), 2 * plain.size());
      EXPECT_LT(plain.size(), 2 * proof.size());
    }
  }
}

TEST(CountingProofs, GrowWithTheFourthPowerOfTheHoles) {
  const auto lines = [](uint32_t holes) {
    return std::ranges::count(counted(pigeons(holes + 1, holes)), '\n');
  };
  EXPECT_GT(lines(8), 0);
  EXPECT_LT(lines(16), 16 * lines(8));
}

TEST(CountingProofs, AreNotBegunIfTheyWouldBeTooLong) {
  const Formula formula = pigeons(9, 8);
  Meter meter;
  const Cardinalities constraints = recover_cardinalities(formula, meter, kPlenty);
  const std::vector<uint32_t> ones(constraints.least.size(), 1);
  for (const uint64_t most_lemmas : {10, 1000}) {
    ProofLog log("");
    EXPECT_FALSE(prove_sum(constraints, ones, formula.variables(), most_lemmas, log, meter));
    EXPECT_EQ(logged(log), "");
  }
}

TEST(CountingProofs, TakeTheSmallestWeightsThatRefute) {
  Cardinalities constraints;
  // Two of three literals are true, but no two together. The sum needs the first constraint twice.
  constraints.literals.add_all(formula_of({{1, 2, 3}, {-1, -2}, {-1, -3}, {-2, -3}, {4, 5}}));
  constraints.least = {2, 1, 1, 1, 1};
  const std::vector<uint32_t> weights{1000, 497, 499, 503, 2};
  Meter meter;
  EXPECT_EQ(small_weights(constraints, weights, 5, 1, meter), std::nullopt);
  EXPECT_EQ(small_weights(constraints, weights, 5, 8, meter),
            (std::vector<uint32_t>{2, 1, 1, 1, 0}));
}

TEST(CountingProofs, ComeFromAutoOnAnyRanks) {
  Random random(1);
  for (const uint32_t ranks : {1, 2, 5}) {
    const Formula formula = shuffled(pigeons(14, 13), random);
    std::string proof;
    ASSERT_TRUE(prove(job_for(formula, "auto", ranks), ranks, proof).proved);
    EXPECT_EQ(objection(formula, proof), "");
  }
}

}  // namespace
}  // namespace posse::testing
