// The engine `brute`. engines_test.cpp holds it against an oracle on formulas without structure.
#include <gtest/gtest.h>

#include "generate/random_formulas.hpp"
#include "searches/structure/brute/gates.hpp"
#include "searches/structure/brute/peeling.hpp"
#include "support/brute_force.hpp"
#include "support/cluster.hpp"
#include "support/effort.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

/// Writes gates as clauses. The first variables are the inputs.
struct CircuitWriter {
  explicit CircuitWriter(Var inputs) : variables(inputs) {}

  /// Bit r of `table` is the value where the bits of r are the values of `inputs`.
  Lit gate(uint32_t table, const std::vector<Lit>& inputs) {
    const Lit output(variables++, true);
    for (uint32_t row = 0; row < 1U << inputs.size(); ++row) {
      for (size_t i = 0; i < inputs.size(); ++i)
        clauses.literals.push_back(inputs[i].negated_if((row >> i & 1) != 0));
      clauses.literals.push_back(output.negated_if((table >> row & 1) == 0));
      clauses.close();
    }
    return output;
  }
  Lit all_of(const std::vector<Lit>& inputs) {
    const Lit output(variables++, true);
    std::vector<Lit> forcing = negation(inputs);
    forcing.push_back(output);
    clauses.add(forcing);
    for (const Lit input : inputs) clauses.add({~output, input});
    return output;
  }
  Lit xor_of_ands(Lit a, Lit b) { return all_of({~all_of({a, b}), ~all_of({~a, ~b})}); }

  /// The lower half of the product.
  std::vector<Lit> product(const std::vector<Lit>& a, const std::vector<Lit>& b) {
    constexpr uint32_t kMajority = 0xe8;
    constexpr uint32_t kOdd = 0x96;
    std::vector<Lit> sum(a.size());
    std::ranges::transform(a, sum.begin(), [&](Lit bit) { return all_of({bit, b[0]}); });
    for (size_t row = 1; row < b.size(); ++row) {
      Lit term = all_of({a[0], b[row]});
      Lit carry = all_of({sum[row], term});
      sum[row] = xor_of_ands(sum[row], term);
      for (size_t place = row + 1; place < a.size(); ++place) {
        term = all_of({a[place - row], b[row]});
        const std::vector three{sum[place], term, carry};
        sum[place] = gate(kOdd, three);
        carry = gate(kMajority, three);
      }
    }
    return sum;
  }

  Formula formula() const { return normalized(Formula(variables, clauses)); }

  Var variables;
  ClauseList clauses;
};

/// That a times b differs from b times a. With `faulty` it does, for one value of the inputs.
Formula commutation(Var bits, bool faulty, Random& random) {
  CircuitWriter writer(2 * bits);
  std::array<std::vector<Lit>, 2> words;
  std::vector<Lit> needle;
  for (Var var = 0; var < 2 * bits; ++var) {
    words[var / bits].emplace_back(var, true);
    needle.emplace_back(var, random.coin());
  }
  const std::vector<Lit> first = writer.product(words[0], words[1]);
  std::vector<Lit> second = writer.product(words[1], words[0]);
  if (faulty) second.back() = writer.xor_of_ands(second.back(), writer.all_of(needle));
  std::vector<Lit> differences;
  for (Var i = 0; i < bits; ++i) differences.push_back(writer.xor_of_ands(first[i], second[i]));
  writer.clauses.add(differences);
  return shuffled(writer.formula(), random);
}

/// Gates of every kind, some of them with clauses missing, and constraints on any of them.
Formula random_circuit(Random& random) {
  CircuitWriter writer(2 + random.below(17));
  const auto some = [&](uint32_t count) {
    std::vector<Lit> literals(count);
    for (Lit& lit : literals) lit = Lit(random.below(writer.variables), random.coin());
    return literals;
  };
  for (uint32_t gates = random.below(60); gates > 0; --gates) {
    const uint32_t kind = random.below(4);
    const std::vector<Lit> inputs = some(kind == 0 ? 2 : 1 + random.below(4));
    if (kind == 0) writer.xor_of_ands(inputs[0], inputs[1]);
    if (kind == 1) writer.all_of(inputs);
    if (kind > 1) writer.gate(kind == 2 ? 0x6996 : random.below(1 << 16), inputs);
  }
  ClauseList kept;
  const uint32_t one_in = 10U << random.below(8);
  for (const Clause clause : writer.clauses) {
    if (random.below(one_in) > 0) kept.add(clause);
  }
  for (uint32_t count = random.below(45); count > 0; --count)
    kept.add(some(random.below(12) == 0 ? 1 : 2 + random.below(2)));
  return shuffled(normalized(Formula(writer.variables, std::move(kept))), random);
}

TEST(Brute, AgreesWithCdclOnRandomCircuits) {
  std::array<uint64_t, 2> verdicts{};
  for (uint64_t seed = 0; seed < seeds(2000); ++seed) {
    Random random(seed);
    const Formula formula = random_circuit(random);
    Solo solo("brute:inputs=24", formula, seed);
    const Outcome outcome = solo.run(kPlenty, seed % 16 == 0);
    if (outcome == Outcome::Exhausted) continue;
    ASSERT_EQ(outcome, Solo("cdcl", formula).run(kPlenty)) << seed;
    ASSERT_TRUE(outcome != Outcome::Model || count_falsified(formula, solo.context().model) == 0);
    ++verdicts[outcome == Outcome::Model ? 1 : 0];
  }
  EXPECT_GT(std::ranges::min(verdicts), seeds(2000) / 4);
}

TEST(Brute, FindsTheOneInputOnWhichTwoMultipliersDiffer) {
  for (uint64_t seed = 0; seed < seeds(30); ++seed) {
    Random random(seed);
    const Var bits = 2 + seed % 8;
    const Formula faulty = commutation(bits, true, random);
    Solo solo("brute", faulty, seed);
    ASSERT_EQ(solo.run(kPlenty), Outcome::Model) << seed;
    ASSERT_EQ(count_falsified(faulty, solo.context().model), 0U) << seed;
    ASSERT_EQ(Solo("brute", commutation(bits, false, random), seed).run(kPlenty), Outcome::Refuted);
  }
}

TEST(Brute, FindsTheInputsOfAShuffledCircuit) {
  Random random(1);
  const Formula formula = commutation(24, false, random);
  Meter meter;
  const auto ordering =
      brute::find_ordering(formula, brute::peel_gates(formula, meter), 64, random, meter);
  EXPECT_EQ(ordering.value().inputs.size(), 48U);
  EXPECT_EQ(Solo("brute:inputs=47", formula).run(kPlenty), Outcome::Exhausted);
}

TEST(Brute, AGateWithHalfItsClausesIsNoInput) {
  // 4 implies 1 and 2, and 5 implies 2 and 3. One of them is wanted, and the inputs have parity 0.
  const Formula formula = formula_of({{-4, 1},
                                      {-4, 2},
                                      {-5, 2},
                                      {-5, 3},
                                      {4, 5},
                                      {-1, 2, 3},
                                      {1, -2, 3},
                                      {1, 2, -3},
                                      {-1, -2, -3}});
  Solo solo("brute:inputs=2", formula);
  ASSERT_EQ(solo.run(kPlenty), Outcome::Model);
  EXPECT_EQ(count_falsified(formula, solo.context().model), 0U);
}

TEST(Brute, GivesUpOnALargeFormulaInLinearTime) {
  Random random(1);
  const Formula formula = random_ksat(3, 20'000, 80'000, random);
  EXPECT_EQ(Solo("brute", formula).run(300 * formula.literals().size()), Outcome::Exhausted);

  ClauseList chain;
  for (Var var = 0; var < 20'000; ++var) chain.literals.emplace_back(var, true);
  chain.close();
  for (Var var = 1; var < 20'000; ++var) chain.add({Lit(var - 1, false), Lit(var, false)});
  EXPECT_NE(Solo("brute", Formula(20'000, chain)).run(1000 * chain.literals.size()),
            Outcome::NotYet);
}

TEST(Brute, RatesItselfByTheWorkThatIsLeft) {
  const auto rating = [](Var bits) {
    Random random(1);
    Solo solo("brute", commutation(bits, false, random));
    EXPECT_EQ(solo.run(200'000'000), Outcome::NotYet);
    return solo.context().rating.value;
  };
  EXPECT_GT(rating(18), 1);
  EXPECT_LT(rating(24), 0.1);
}

TEST(Brute, EnginesDivideTheCasesAndMissNone) {
  const auto work_on = [](uint32_t ranks, bool faulty, uint64_t seed) {
    Random random(seed);
    const Formula formula = commutation(faulty ? 13 : 15, faulty, random);
    Job job = job_for(formula, "brute", seed);
    job.settings.deterministic = true;
    const RunResult result = run_cluster(job, ranks, {.seed = seed});
    EXPECT_EQ(result.verdict.status, faulty ? Status::Satisfiable : Status::Unsatisfiable) << seed;
    return result.progress.work_seconds;
  };
  EXPECT_LT(work_on(6, false, 1), work_on(1, false, 1) / 3);
  for (uint64_t seed = 0; seed < seeds(10); ++seed) work_on(2 + seed % 6, true, seed);
}

TEST(Brute, ACaseThatItReportsHasNoModel) {
  size_t checked = 0;
  for (uint64_t seed = 0; seed < seeds(20); ++seed) {
    Random random(seed);
    const Formula formula = commutation(11, true, random);
    Solo solo("brute", formula, seed);
    ASSERT_EQ(solo.run(kPlenty), Outcome::Model);
    const RefutedCases& found = solo.context().cases.found;
    uint32_t of_model = 0;
    for (size_t i = 0; i < found.variables.size(); ++i)
      of_model |= uint32_t{solo.context().model[found.variables[i]]} << i;
    EXPECT_EQ(std::ranges::count(found.cases, of_model), 0) << seed;
    checked += found.cases.size();
  }
  EXPECT_GT(checked, 500 * seeds(20));
}

TEST(Brute, NewsAboutOtherVariablesIsIgnored) {
  Random random(1);
  Solo solo("brute", commutation(6, true, random));
  solo.context().cases.heard = {{1000, 1001}, {0, 1, 2, 3}};
  EXPECT_EQ(solo.run(kPlenty), Outcome::Model);
  RefutedCases news{{1, 2}, {0}};
  news.take_in({{2, 1}, {1}});
  EXPECT_EQ(news.cases, std::vector<uint16_t>{0});
}

TEST(Brute, EarnsSeveralRanksUnderAuto) {
  Random random(1);
  Job job = job_for(commutation(15, false, random), "auto");
  job.settings.deterministic = true;
  const RunResult result = run_cluster(job, 8);
  EXPECT_EQ(result.verdict.status, Status::Unsatisfiable);
  EXPECT_GE(std::ranges::count_if(result.ranks.engines,
                                  [](const EngineReport& engine) {
                                    return engine.name == "brute" && engine.counters.iterations > 0;
                                  }),
            4);
}

TEST(Brute, WinsAMultiplierUnderAuto) {
  Random random(1);
  Job job = job_for(commutation(13, false, random), "auto");
  job.settings.deterministic = true;
  const RunResult result = run_cluster(job, 2);
  EXPECT_EQ(result.verdict.status, Status::Unsatisfiable);
  EXPECT_EQ(winner_of(result)->name, "brute");
}

}  // namespace
}  // namespace posse::testing
