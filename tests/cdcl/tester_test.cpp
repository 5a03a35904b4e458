// Tests of the tester: one that cannot fail would prove nothing.

#include <gtest/gtest.h>

#include <algorithm>
#include <csignal>
#include <sstream>

#include "campaign.hpp"
#include "draw.hpp"
#include "posse/error.hpp"
#include "referee.hpp"
#include "shrink.hpp"

namespace posse::cdcl::tester {
namespace {

std::vector<Lit> lits(std::initializer_list<int> numbers) {
  std::vector<Lit> literals;
  for (const int number : numbers) literals.push_back(Lit::from_dimacs(number));
  return literals;
}

bool has_action(const Case& test, Action action) {
  return std::ranges::count(test.steps, action, &Step::action) > 0;
}

TEST(TesterCase, SurvivesItsTextForm) {
  for (uint64_t seed = 0; seed < 100; ++seed)
    ASSERT_TRUE(parse_case(to_text(draw_case(seed))) == draw_case(seed)) << seed;
}

TEST(TesterCase, RefusesBadText) {
  for (const char* line : {"dance 0 0 :", "add 1 2", "add 0 0 : 0", "add 0 0 : -129", "seed x",
                           "option speed 1", "option lucky 7", "tracer loud"})
    EXPECT_THROW(parse_case(line), UserError) << line;
}

TEST(TesterOracle, AgreesWithEnumeration) {
  constexpr Var kVariables = 6;
  // The variables straddle the two words of a mask.
  constexpr Var kFirst = 61;
  Random random(1);
  int satisfiable = 0;
  for (int round = 0; round < 300; ++round) {
    ClauseList clauses;
    Oracle oracle;
    for (uint32_t i = 0; i < 18; ++i) {
      for (uint32_t size = 2 + random.below(2); size > 0; --size)
        clauses.literals.emplace_back(kFirst + random.below(kVariables), random.coin());
      clauses.close();
      oracle.add(clauses[i]);
    }
    const Formula formula(kFirst + kVariables, clauses);
    Assignment values(formula.variables());
    bool has_model = false;
    for (uint32_t bits = 0; bits < 1 << kVariables; ++bits) {
      for (Var var = 0; var < kVariables; ++var) values[kFirst + var] = bits >> var & 1;
      has_model |= count_falsified(formula, values) == 0;
    }
    ASSERT_EQ(oracle.solve({}, 1000), has_model ? Status::Satisfiable : Status::Unsatisfiable);
    if (!has_model) continue;
    ++satisfiable;
    oracle.write_model(values);
    ASSERT_EQ(count_falsified(formula, values), 0U);
  }
  EXPECT_GT(satisfiable, 30);
  EXPECT_LT(satisfiable, 270);
}

TEST(TesterReferee, CatchesWrongAnswers) {
  for (const Tracing tracing : {Tracing::None, Tracing::Plain}) {
    Referee referee(3, tracing);
    referee.want_exports(2);
    for (const auto& clause : {lits({1, 2}), lits({1, -2})}) referee.note_added(clause);
    referee.check_model({1, 0, 0}, lits({-3}));
    EXPECT_THROW(referee.check_model({0, 1, 0}, {}), Fault);
    EXPECT_THROW(referee.check_model({1, 0, 0}, lits({3})), Fault);
    referee.check_failed(lits({-1}), lits({2, -1}));
    EXPECT_THROW(referee.check_failed({}, {}), Fault);
    EXPECT_THROW(referee.check_failed(lits({2}), lits({2, -1})), Fault);
    EXPECT_THROW(referee.check_failed(lits({-1}), lits({2})), Fault);
    referee.learned(lits({1}), 0);
    EXPECT_THROW(referee.learned(lits({2, 3}), 1), Fault);
    EXPECT_THROW(referee.learned(lits({1, 4}), 1), Fault);
    EXPECT_THROW(referee.learned(lits({1, 2, 3}), 1), Fault);
    EXPECT_THROW(referee.check_simplified({{}, [](Assignment&) {}}, {0, 0, 0}), Fault);
    EXPECT_TRUE(referee.admit_import(lits({1, 3})));
    EXPECT_FALSE(referee.admit_import(lits({3})));
    referee.note_added(lits({3}));
    EXPECT_THROW(referee.check_best({1, 0, 0}), Fault);
  }
}

TEST(TesterReferee, CatchesWrongProofs) {
  Referee referee(4, Tracing::Plain);
  referee.note_added(lits({1, 2, 3}));
  referee.add(lits({1, 2, 3, 4}), {});
  referee.remove(lits({4, 3, 2, 1}));
  EXPECT_THROW(referee.remove(lits({4, 3, 2, 1})), Fault);
  EXPECT_THROW(referee.remove(lits({1, 2, 3})), Fault);
  // This is RAT, but on a variable of the user's.
  EXPECT_THROW(referee.add(lits({4, 1}), {}), Fault);
  ASSERT_EQ(referee.new_variable(), 4U);
  referee.add(lits({5, 1}), {});
  referee.add(lits({-5, 2, 3}), {});
  EXPECT_THROW(referee.add(lits({-5, 2}), {}), Fault);
}

TEST(TesterShrinker, LeavesOnlyWhatTheFailureNeeds) {
  const auto fails = [](const Case& test) {
    const auto is_wide = [](const Step& step) {
      return step.action == Action::Add && step.literals.size() >= 3;
    };
    return !test.settings().shrink && has_action(test, Action::Simplify) &&
           std::ranges::any_of(test.steps, is_wide);
  };
  int shrunk = 0;
  for (uint64_t seed = 0; seed < 40; ++seed) {
    if (!fails(draw_case(seed))) continue;
    ++shrunk;
    const Case small = shrink(draw_case(seed), fails);
    EXPECT_TRUE(fails(small));
    EXPECT_EQ(small.options.size(), 1U);
    ASSERT_EQ(small.steps.size(), 2U);
    EXPECT_EQ(small.steps[0].literals.size() + small.steps[1].literals.size(), 3U);
    EXPECT_EQ(small.steps[0].first + small.steps[1].first + small.seed, 0U);
    EXPECT_LE(small.variables(), 3U);
  }
  EXPECT_GT(shrunk, 0);
}

TEST(TesterCampaign, PrintsACrashAsASmallCaseAndGoesOn) {
  Campaign campaign{.case_of = draw_case, .cases = 1000, .most_failures = 2};
  campaign.player = [](const Case& test, Coverage& coverage) {
    ++coverage[0];
    if (has_action(test, Action::HalveLearned)) std::raise(SIGTERM);
  };
  std::ostringstream out;
  const Findings findings = run_campaign(campaign, out);
  EXPECT_EQ(findings.failures, 2U);
  EXPECT_EQ(findings.coverage[0], findings.cases);
  EXPECT_EQ(parse_case(out.str()).steps, std::vector<Step>(2, {Action::HalveLearned}));
}

TEST(TesterCampaign, DoesNotShrinkOneFailureIntoAnother) {
  Campaign campaign{.case_of = [](uint64_t) { return parse_case("best 0 0 :\nadd 0 0 : 1 2"); },
                    .cases = 1};
  campaign.player = [](const Case& test, Coverage&) {
    if (has_action(test, Action::Best)) throw Fault("the planted fault");
    std::raise(SIGTERM);
  };
  std::ostringstream out;
  EXPECT_EQ(run_campaign(campaign, out).failures, 1U);
  EXPECT_NE(out.str().find("# the planted fault"), std::string::npos);
  EXPECT_EQ(parse_case(out.str()).steps, std::vector<Step>{{Action::Best}});
}

TEST(TesterCampaign, NamesWhatNeverFired) {
  Coverage coverage;
  coverage.fill(1);
  coverage[0] = coverage.back() = 0;
  std::ostringstream out;
  EXPECT_EQ(print_coverage(coverage, out), std::vector{kStatisticFields[0].name});
}

}  // namespace
}  // namespace posse::cdcl::tester
