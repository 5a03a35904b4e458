// XOR lines, cardinality lines and queries: how they are read, encoded and searched.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "cnf/counter.hpp"
#include "cnf/dimacs.hpp"
#include "dpll/propagator.hpp"
#include "driver/checked.hpp"
#include "posse/error.hpp"
#include "searches/structure/gauss_search.hpp"
#include "support/brute_force.hpp"
#include "support/cluster.hpp"
#include "support/effort.hpp"
#include "support/reading.hpp"

namespace posse::testing {
namespace {

using Lists = std::vector<std::vector<int>>;

Lists lists_of(const ClauseList& clauses) { return numbers_of({100, clauses}); }

TEST(ExtraLines, XorsAreReadHoweverTheyAreWrittenAndCounted) {
  for (const char* text :
       {"p cnf 3 2\nx1 -2 0\n3 0\n", "p cnf 3 1\nx 1 -2 0\n3 0\n", "p cnf 3 2\r\n3 0\r\n\tx1\t-2 0",
        "\xef\xbb\xbfp cnf 3 2\rX +1 -2 0 c why\r3 0\r", "p cnf 3 2\n3 0\nx1 -2 0\n%\n0\n"}) {
    const Input input = input_of(text);
    EXPECT_EQ(lists_of(input.constraints.parities), (Lists{{1, -2}})) << text;
    EXPECT_EQ(numbers_of(input.written()), Lists{{3}}) << text;
    EXPECT_TRUE(input.warnings.empty()) << text;
    EXPECT_NE(refusal_of(text, Strictness::Strict).find("--strict"), std::string::npos);
  }
}

TEST(ExtraLines, BothCardinalityFormatsGiveLowerBounds) {
  for (const char* text : {"p knf 4 3\nk 2 1 -2 3 0\n1 4 0\nk 3 -1 -2 -3 -4 0\n",
                           "p cnf+ 4 3\n1 -2 3 >= 2\n1 4 0\n1 2 3 4 <= 1\n",
                           "p cnf+ 4 3\n1 -2\n3 >= 2 0\n1 4 0 1 2 3 4 <= 1 0"}) {
    const Input input = input_of(text, Strictness::Strict);
    const auto& [literals, least] = input.constraints.cardinalities;
    EXPECT_EQ(lists_of(literals), (Lists{{1, -2, 3}, {-1, -2, -3, -4}})) << text;
    EXPECT_EQ(least, (std::vector<uint32_t>{2, 3}));
    EXPECT_EQ(numbers_of(input.written()), (Lists{{1, 4}}));
  }
  EXPECT_TRUE(input_of("p knf 1 1\nk 99999999999999999999 1 0\n").formula.has_empty_clause());
  EXPECT_EQ(input_of("p cnf+ 1 1\n1 <= 99999999999999999999\n").formula.size(), 0U);
}

TEST(ExtraLines, QueriesKnowTheirClausesAndVariables) {
  const Input input = input_of("p inccnf\na 0\n1 2 0\n0\na -5 0\n6 0\n");
  ASSERT_EQ(input.queries.size(), 2U);
  EXPECT_EQ(std::pair(input.queries[0].clauses, input.queries[0].variables), std::pair(0U, 0U));
  EXPECT_EQ(std::pair(input.queries[1].clauses, input.queries[1].variables), std::pair(2U, 5U));
  EXPECT_EQ(input.queries[1].assumptions, literals_of({-5}));
  EXPECT_EQ(input.warnings.size(), 1U);
  EXPECT_EQ(input_of("p inccnf\n1 0\n").queries.at(0).clauses, 1U);
}

TEST(ExtraLines, CommentsNameTheShownVariablesAndNeverFail) {
  const auto shown = [](const std::string& comments) {
    return input_of(comments + "p cnf 9 0\n",
                    comments[0] == 'C' ? Strictness::Usual : Strictness::Strict)
        .shown;
  };
  EXPECT_EQ(shown("c ind 2 1 0\nc p show 5 0\n").value().variables, (std::vector<Var>{1, 0, 4}));
  for (const char* good :
       {"c ind 1,2 0\n", "C IND 1 2 0\n", "c ind: 1, 2, 0\n", "c ind:1;2;0\n", "cind 1 2 0\n",
        "c\tP  Show: 1 2 0 c the inputs\n", "c ind = [1, 2] 0\n", "c ind 1 0\rc ind +2 0\r"}) {
    EXPECT_EQ(shown(good).value().variables, (std::vector<Var>{0, 1})) << good;
    EXPECT_EQ(shown(good).value().fault, "") << good;
  }
  for (const char* prose :
       {"c ind is the index\n", "c p weight 1 0\n", "c index 1 2 0\n", "c ind\n", "c c ind 1 0\n",
        "c ind runs from 9 down to 0\n", "c show 3 examples\n", "c projection: 0\n",
        "c independent support size: 20\n", "c ind[1] = 5\n", "c ind2 17\n", "c ind vars: 20\n",
        "c set 1 2 0\n"})
    EXPECT_FALSE(shown(prose)) << prose;
  for (const std::string bad :
       {"c ind 1 2", "c p show -1 0", "c p show 1 x 0", "c ind 1 0 2 0", "c ind: 1 2",
        "c ind 1-3 0", "c ind 1..3 0", "c ind x1 x2 0", "c ind 1,000 0", "c ind = 0",
        "c show 1 2 0", "c ind1 2 0", "c ind\302\2401 2 0", "c Sampling set: 1 2 3",
        "c projected_vars 1 0", "c p ind 1 0", "c ind vars: 1 2 0", "c ind_set 1 2 0",
        "c projection: 1 2"})
    EXPECT_TRUE(shown("c\n" + bad + "\n").value_or(Shown()).fault.starts_with("f:2:")) << bad;
}

TEST(ExtraLines, AProjectionCountsWhereverACommentMayStand) {
  for (const char* text :
       {"p cnf 2 1 c ind 2 0\n1 0\n", "p cnf 2 1\n1 0 c ind 2 0\n", "p cnf 2 1\nx1 2 0 c ind 2 0\n",
        "p cnf 2 1\n1 0\n%\n0\nc ind 2 0\n", "p inccnf\na 1\nc ind 2 0\n2 0\n"})
    EXPECT_EQ(input_of(text).shown.value_or(Shown()).variables, std::vector<Var>{1}) << text;
}

TEST(ExtraLines, AQueryMaySpanLines) {
  const Input input =
      input_of("p inccnf\n1 2 0\na\n-1\r\nc 7 0\n\n 3 0\n4 0\na 0", Strictness::Strict);
  ASSERT_EQ(input.queries.size(), 2U);
  EXPECT_EQ(input.queries[0].assumptions, literals_of({-1, 3}));
  EXPECT_EQ(numbers_of(input.formula), (std::vector<std::vector<int>>{{1, 2}, {4}}));
}

TEST(ExtraLines, AMalformedOneIsRefusedWithItsLineAndCause) {
  const std::vector<std::array<std::string, 3>> cases = {
      {"p cnf 3 1\nx1 2\n3 0\n", "f:2:", "must end in 0"},
      {"p cnf 3 1\nx1 two 0\n", "f:2:", "'two'"},
      {"p cnf 3 1\nx1 2 03 0\n", "f:2:", "'03'"},
      {"p cnf 3 1\nx1 -0\n", "f:2:", "'-0'"},
      {"p cnf 3 1\nx1 2 0 3 0\n", "f:2:", "end of an XOR line"},
      {"p cnf 3 1\nx0\n", "f:2:", "needs a literal"},
      {"p cnf 3 1\nx1 300000000 0\n", "f:2:", "limit"},
      {"p cnf 3 2\n1 2\nx1 2 0\n", "f:3:", "has no 0"},
      {"p cnf 3 3\n1 2 0\nx1 2 0\n", "f:3:", "cut short"},
      {"x1 2 0\n", "f:1:", "header"},
      {"p cnf 3 1\nk 1 2 0\n", "f:2:", "'p knf'"},
      {"p cnf 3 1\n1 2 <= 1\n", "f:2:", "'p cnf+'"},
      {"p knf 3 1\nk -1 2 0\n", "f:2:", "bound"},
      {"p knf 3 1\nk\n", "f:2:", "bound"},
      {"p knf 3 1\nk 1 2", "f:2:", "must end in 0"},
      {"p knf 3 2\nk 1 2 0\n", "f:2:", "cut short"},
      {"p cnf+ 3 1\n1 2 <=\n", "f:2:", "bound"},
      {"p cnf+ 3 1\n1 2 0 <= 1\n", "f:2:", "literals before"},
      {"p cnf+ 3 1\n1 2 <= 1 3\n", "f:2:", "'3'"},
      {"p cnf+ 3 1\n1 2 < 1\n", "f:2:", "'<'"},
      {"p inccnf 3 1\n", "f:1:", "end of the header"},
      {"p inccnf\na 1\n", "f:3:", "cut short"},
      {"p inccnf\na 1\na 2 0\n", "f:3:", "has no 0"},
      {"p inccnf\na 1\nc not\r2 0\n", "f:4:", "lone CR"},
      {"p inccnf\nx1 2 0\n", "f:2:", "no XOR"},
      {"p inccnf\na 1 0\n1 2", "f:3:", "cut short"},
      {"p cnf 250000000 1\nx1 2 3 4 5 6 7 0\n", "f:3:", "encoded"},
  };
  for (const auto& [text, place, cause] : cases) {
    const std::string message = refusal_of(text);
    EXPECT_TRUE(message.starts_with(place) && message.find(cause) != std::string::npos)
        << text << message;
  }
}

/// Propagation must refute too few true literals, force the rest when none is to spare, and else
/// leave a way to satisfy the clauses.
void expect_arc_consistency(uint32_t size, uint32_t least, size_t largest_direct, Random& random) {
  std::vector<Lit> literals;
  for (Var var = 0; var < size; ++var) literals.emplace_back(var, random.coin());
  ClauseList clauses;
  Var variables = size;
  encode_at_least(literals, least, variables, clauses, largest_direct);
  Propagator propagator(Formula(variables, std::move(clauses)));
  ASSERT_EQ(propagator.refuted(), least > size);
  if (least > size || least == 0) return;
  random.shuffle(literals);
  for (uint32_t i = 0; i < size - least; ++i) ASSERT_TRUE(propagator.assign(~literals[i]));
  for (uint32_t i = size - least; i < size; ++i) ASSERT_TRUE(propagator.is_true(literals[i]));
  // The clauses are Horn or dual Horn in the added variables, so one value suits all that are free.
  ClauseList open;
  propagator.residual(open);
  const auto all_have = [&](bool sign) {
    for (const Clause clause : open) {
      if (std::ranges::none_of(clause, [&](Lit lit) { return lit.positive() == sign; }))
        return false;
    }
    return true;
  };
  EXPECT_TRUE(all_have(true) || all_have(false));
}

TEST(Counter, PropagationFindsAllThatABoundImplies) {
  Random random(1);
  for (const size_t largest_direct : {size_t{1}, size_t{6}, kLargestDirectMerge}) {
    for (uint32_t size = 0; size <= 24; ++size) {
      for (uint32_t least = 0; least <= size + 1; ++least) {
        SCOPED_TRACE(std::to_string(least) + " of " + std::to_string(size));
        for (int trial = 0; trial < 3; ++trial)
          expect_arc_consistency(size, least, largest_direct, random);
      }
    }
  }
  expect_arc_consistency(300, 131, kLargestDirectMerge, random);
  expect_arc_consistency(301, 190, kLargestDirectMerge, random);
}

std::string numbers_from(int first, int count, int step = 1) {
  std::string text;
  for (int i = 0; i < count; ++i) text += std::to_string(first + i * step) + " ";
  return text;
}

TEST(Counter, ALargeBoundTakesFarFewerThanQuadraticallyManyClauses) {
  EXPECT_LT(input_of("p knf 20000 1\nk 10000 " + numbers_from(1, 20000) + "0\n").formula.size(),
            20000U * 1000);
}

/// Stored proofs and checkpoints refer to these clauses.
TEST(Encoding, NeverChanges) {
  const Input input =
      input_of("p knf 200 6\nx" + numbers_from(1, 17) + "0\nk 90 " + numbers_from(1, 200) +
               "0\nk 150 " + numbers_from(-200, 200) + "0\nk 15 " + numbers_from(1, 16) +
               "0\nk 16 " + numbers_from(1, 17) + "0\n1 2 0\n");
  EXPECT_EQ(input.variables, 200U);
  EXPECT_EQ(input.formula.hash(), 13300094247185895145U);
}

RunResult run_input(const Input& input, const std::string& portfolio, bool as_written) {
  Job job = job_for(input.formula, portfolio);
  if (as_written) job.constraints = input.constraints;
  return run_cluster(job, 1);
}

TEST(AsWritten, CountingRefutesWhatTheEncodingHides) {
  // Each of 30 rows needs 4 of its 20 cells, and each column has room for 5.
  std::string text = "p cnf+ 600 50\n";
  for (int row = 0; row < 30; ++row) text += numbers_from(1 + 20 * row, 20) + ">= 4\n";
  for (int column = 1; column <= 20; ++column) text += numbers_from(column, 30, 20) + "<= 5\n";
  EXPECT_EQ(run_input(input_of(text), "counting", true).verdict.status, Status::Unsatisfiable);
  EXPECT_EQ(run_input(input_of(text), "counting:budget=0.1", false).verdict.status,
            Status::Unknown);
}

/// Random quadratic equations over GF(2), with a variable for each product.
std::string quadratic_system(int unknowns, int equations, bool planted, Random& random) {
  Assignment values = random_assignment(static_cast<Var>(unknowns), random);
  std::string lines;
  for (int a = 1; a <= unknowns; ++a) {
    for (int b = 1; b < a; ++b) {
      values.push_back(values[a - 1] & values[b - 1]);
      lines += fmt::format("-{0} {1} 0\n-{0} {2} 0\n{0} -{1} -{2} 0\n", values.size(), a, b);
    }
  }
  for (int i = 0; i < equations; ++i) {
    std::string rest;
    bool odd = values[0] != 0;
    for (size_t var = 1; var < values.size(); ++var) {
      if (random.coin()) continue;
      rest += " " + std::to_string(var + 1);
      odd = odd != (values[var] != 0);
    }
    lines += fmt::format("x{}1{} 0\n", (planted ? odd : random.coin()) ? "" : "-", rest);
  }
  return fmt::format("p cnf {} {}\n{}", values.size(), std::ranges::count(lines, '\n'), lines);
}

TEST(AsWritten, XorSolvesQuadraticSystemsBeyondCdcl) {
  Random random(1);
  for (const bool planted : {true, false}) {
    const Input input = input_of(quadratic_system(18, 40, planted, random));
    const Verdict verdict = run_input(input, "xor:complete=false", true).verdict;
    EXPECT_EQ(checked(verdict, input.formula).status,
              planted ? Status::Satisfiable : Status::Unsatisfiable);
  }
}

TEST(GaussSearch, AgreesWithBruteForce) {
  std::map<Outcome, int> outcomes;
  for (uint64_t seed = 0; seed < seeds(1000); ++seed) {
    Random random(seed);
    const Var variables = 4 + random.below(9);
    const auto any = [&](Var below) { return Lit(random.below(below), random.coin()); };
    ClauseList clauses;
    for (Var output = 3; output < variables; ++output) {
      const Lit y(output, random.coin());
      const Lit a = any(output);
      const Lit b = any(output);
      clauses.add({y, ~a, ~b});
      if (random.chance(0.8)) clauses.add({~y, a});
      if (random.chance(0.8)) clauses.add({~y, b});
    }
    const Formula rest = normalized({variables, clauses});
    std::vector<Parity> parities;
    for (uint32_t count = 1 + random.below(6); count > 0; --count) {
      std::vector<Lit> literals(1 + random.below(8));
      for (Lit& lit : literals) lit = any(variables);
      parities.push_back(Parity::of(literals));
      Var links = variables;
      if (parities.back().vars.size() <= kLongestUncutParity)
        encode_parity(parities.back(), links, clauses);
      else
        parities.pop_back();
    }
    const Models models({variables, clauses});
    Meter meter;
    GaussSearch search(rest, parities, meter);
    const Outcome outcome = search.run(UINT32_MAX);
    ASSERT_EQ(outcome, models.satisfiable() ? Outcome::Model : Outcome::Refuted) << seed;
    ASSERT_TRUE(outcome == Outcome::Refuted || models.contains(search.model())) << seed;
    ++outcomes[outcome];
  }
  EXPECT_EQ(outcomes.size(), 2U);
}

}  // namespace
}  // namespace posse::testing
