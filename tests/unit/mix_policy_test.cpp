// How `auto` moves time between approaches: on made-up histories, and then in whole runs.
#include "planning/mix_policy.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "driver/driver.hpp"
#include "generate/crafted.hpp"
#include "generate/graphs.hpp"
#include "generate/random_formulas.hpp"
#include "posse/error.hpp"
#include "support/approaches.hpp"
#include "support/cluster.hpp"
#include "support/effort.hpp"

namespace posse::testing {
namespace {

constexpr Approach kFold = approach_called("fold");
constexpr Approach kDdfw = approach_called("ddfw");
constexpr Approach kSurvey = approach_called("survey");

/// For the searches alone: guarantee_test.cpp has the analyses.
Prior prior_of(const Formula& formula, uint32_t ranks = 2, Status hint = Status::Unknown) {
  return {Features(normalized(formula)), hint, ranks, Ablation("xor,counting,symmetry,brute")};
}

Formula random_of(Var variables) {
  Random random(1);
  return random_ksat(3, variables, variables * 42 / 10, random);
}

struct Story {
  double glue = 7;
  uint32_t falsified = 1;
  /// Of each walker: its age when it found its best assignment, and now.
  double found_at = 1;
  double age = 1;
};

Findings findings_of(const Story& story) {
  ByApproach<Evidence> evidence;
  evidence[kCdcl] = {.running = 1,
                     .seconds = 1,
                     .conflicts = 100'000,
                     .glue_sum = static_cast<uint64_t>(100'000 * story.glue)};
  Findings findings;
  for (const double age : {story.found_at, story.age}) {
    for (const Approach approach : kApproaches) {
      if (is_walker(approach))
        evidence[approach] = {.running = 1, .seconds = age, .falsified = story.falsified};
    }
    findings = with_evidence(findings, evidence);
  }
  return findings;
}

double walking_share(const Mix& mix) {
  double sum = 0;
  for (const Approach approach : kApproaches) sum += is_walker(approach) ? mix.shares[approach] : 0;
  return sum;
}

double walking_after(const Prior& prior, const Story& story) {
  return walking_share(mix_of(prior, findings_of(story)));
}

TEST(MixPolicy, WalkersTakeOverOnlyIfTheyAreNearStillImproveAndTheGlueIsHigh) {
  const Prior structured = prior_of(dubois(200));
  EXPECT_GT(walking_after(structured, {.glue = 25}), 0.8);
  EXPECT_LT(walking_after(structured, {.glue = 7}), 0.05);
  EXPECT_LT(walking_after(structured, {.glue = 25, .falsified = 200}), 0.05);
  EXPECT_LT(walking_after(structured, {.glue = 25, .found_at = 0.01, .age = 10}), 0.2);
}

TEST(MixPolicy, HighGlueDoesNotCountAgainstACdclThatGetsOn) {
  for (double Findings::*sign : {&Findings::removed, &Findings::imports_used}) {
    Findings findings = findings_of({.glue = 25});
    findings.*sign = 0.4;
    EXPECT_LT(walking_share(mix_of(prior_of(dubois(200)), findings)), 0.2);
  }
}

TEST(MixPolicy, LowGlueOverturnsTheLooksOfARandomFormula) {
  const auto cdcl_share = [](const Story& story) {
    Findings findings = findings_of(story);
    findings.urgency = 0;
    return mix_of(prior_of(random_of(500)), findings).shares[kCdcl];
  };
  EXPECT_LT(cdcl_share({.glue = 40, .found_at = 0.01}), 0.02);
  EXPECT_GT(cdcl_share({.glue = 4, .found_at = 0.01}), 0.6);
}

TEST(MixPolicy, TheWalkerThatIsNearestGainsOnTheOthers) {
  const Prior prior = prior_of(dubois(200));
  Findings findings = findings_of({.glue = 25, .falsified = 30});
  findings.evidence[kFold] = {.stopped = 1};
  findings.evidence[kDdfw].falsified = 2;
  EXPECT_GT(mix_of(prior, findings).shares[kDdfw], 0.6);
  findings.evidence[kDdfw].running = 0;
  findings.evidence[kDdfw].stopped = 1;
  EXPECT_EQ(mix_of(prior, findings).shares[kDdfw], 0);
}

TEST(MixPolicy, AFormulaThatFoldsIsWalkedMostlyFolded) {
  const Prior prior = prior_of(dubois(200));
  const Mix mix = mix_of(prior, findings_of({.glue = 25}));
  EXPECT_GT(mix.shares[kFold], walking_share(mix) / 2);
  const Mix first = mix_of(prior);
  EXPECT_LT(first.shares[kFold], walking_share(first) / 4);
}

TEST(MixPolicy, LookaheadGetsTheTimeWhenItsEndIsInSight) {
  const Prior prior = prior_of(random_of(300));
  EXPECT_GT(mix_of(prior, {.urgency = 1000}).shares[kLookahead], 0.95);
  const double hopeless = mix_of(prior, {.urgency = 0}).shares[kLookahead];
  EXPECT_GT(hopeless, 0);
  EXPECT_LT(hopeless, 0.03);
}

TEST(MixPolicy, SurveyKeepsHalfOfTheRanksWhileItRatingsMuch) {
  const auto share = [](uint32_t ranks, const Evidence& evidence) {
    Findings findings;
    findings.evidence[kSurvey] = evidence;
    return mix_of(prior_of(random_of(20'000), ranks), findings).shares[kSurvey];
  };
  EXPECT_NEAR(share(8, {}), 0.5, 0.01);
  EXPECT_NEAR(share(8, {.running = 4, .rating = 32}), 0.5, 0.01);
  EXPECT_GT(share(1, {.running = 1, .rating = 32}), 0.9);
  EXPECT_LT(share(8, {.running = 4, .rating = 0.01}), 0.04);
  EXPECT_EQ(share(8, {.stopped = 4}), 0);
  EXPECT_EQ(prior_of(random_of(300)).weights[kSurvey], 0);
}

TEST(MixPolicy, CubesTakeWholeRanksAsTheOutlookRises) {
  const Prior prior = prior_of(dubois(200), 16);
  for (const auto& [outlook, ranks] : {std::pair{0.0, 2U}, {0.3, 4U}, {0.7, 8U}, {100.0, 12U}}) {
    const Mix mix = mix_of(prior, {.outlook = outlook});
    for (uint32_t rank = 0; rank < 16; ++rank)
      EXPECT_NEAR(parts_of(mix, rank)[kCubes], rank >= 16 - ranks ? 1 : 0, 1e-9);
  }
}

Findings any_findings(Random& random) {
  const auto any = [&](double most) { return most / (1 + random.below(1U << random.below(16))); };
  Findings findings{
      .improved_at = any(100), .removed = any(1), .urgency = any(100), .outlook = any(10)};
  for (const Approach approach : kApproaches) {
    findings.evidence[approach] = {random.below(2),
                                   random.below(2),
                                   any(100),
                                   static_cast<uint32_t>(any(1000)),
                                   any(32),
                                   random.below(1000),
                                   random.below(100'000)};
  }
  return findings;
}

TEST(MixPolicy, EachRuleAndApproachCanBeSwitchedOffByItsName) {
  Features half_random(random_of(3000));
  half_random.odd_share = 0.19;
  const std::vector formulas{Features(dubois(200)), half_random};
  // The later rules change the plan, and not the mix.
  std::vector<std::string_view> names(kRuleNames.begin(),
                                      kRuleNames.begin() + static_cast<int>(Rule::Simplifier));
  for (const Approach approach : kApproaches) {
    if (approach != kCdcl) names.push_back(name_of(approach));
  }
  for (const std::string_view name : names) {
    Random random(1);
    const Ablation ablation{std::string(name)};
    bool moved = false;
    for (size_t trial = 0; trial < 500 && !moved; ++trial) {
      const Features& features = formulas[trial % 2];
      const Findings findings = any_findings(random);
      moved = mix_of({features, Status::Unknown, 8}, findings).shares !=
              mix_of({features, Status::Unknown, 8, ablation}, findings).shares;
    }
    EXPECT_TRUE(moved) << name;
  }
  const Ablation two("stall,fold");
  EXPECT_FALSE(two.keeps(Rule::Stall) || two.keeps(kFold));
  EXPECT_TRUE(two.keeps(Rule::Glue) && two.keeps(kDdfw));
  for (const char* const wrong : {"cdcl", "stal", "glue,,stall"})
    EXPECT_THROW(Ablation{wrong}, UserError);
}

TEST(MixPolicy, AnyHistoryFillsEveryRankAndLeavesCompleteEnginesTheirFloor) {
  const std::vector formulas{Features(dubois(200)), Features(random_of(300)),
                             Features(random_of(20'000)), Features(queens(30)), Features()};
  Random random(1);
  for (uint64_t trial = 0; trial < seeds(2000); ++trial) {
    const Prior prior(formulas[trial % 5], static_cast<Status>(trial % 3), 1 + random.below(70));
    const Findings findings = any_findings(random);
    const Mix mix = mix_of(prior, findings);
    ASSERT_GE(mix.shares[kCdcl] + mix.shares[kCubes] + mix.shares[kLookahead], kFloor);
    ByApproach<double> sums;
    size_t divided = 0;
    for (uint32_t rank = 0; rank < prior.ranks; ++rank) {
      const ByApproach<double> parts = parts_of(mix, rank);
      ASSERT_NEAR(std::accumulate(parts.items.begin(), parts.items.end(), 0.0), 1, 1e-4);
      for (const Approach approach : kApproaches) sums[approach] += parts[approach];
      const auto has_a_part = [&](Approach one) { return one != kLookahead && parts[one] > 0; };
      divided += std::ranges::count_if(kApproaches, has_a_part) > 1;
    }
    ASSERT_LT(divided, kApproaches.size());
    for (const Approach approach : kApproaches) {
      ASSERT_NEAR(sums[approach] / prior.ranks, mix.shares[approach], 1e-4);
      ASSERT_TRUE(prior.has(approach) || sums[approach] == 0) << "it has no engine";
    }
  }
}

/// The share of all time that the two first mixes give to different approaches.
double plan_distance(const Formula& first, const Formula& second, uint32_t ranks) {
  const Mix one = mix_of(prior_of(first, ranks));
  const Mix other = mix_of(prior_of(second, ranks));
  double moved = 0;
  for (const Approach approach : kApproaches)
    moved += std::max(0.0, one.shares[approach] - other.shares[approach]);
  return moved;
}

Formula with_random_clauses(const Formula& formula, uint32_t length, uint64_t count) {
  Random random(2);
  const Formula extra = random_ksat(length, formula.variables(), count, random);
  ClauseList clauses;
  for (const Clause clause : extra) clauses.add(clause);
  return extended(formula, clauses);
}

/// Each gate is a new variable for the conjunction of variable 0 and another.
Formula with_gates(const Formula& formula, Var count) {
  ClauseList clauses;
  for (const Clause clause : formula) clauses.add(clause);
  for (Var i = 0; i < count; ++i) {
    const Lit gate(formula.variables() + i, true);
    clauses.add({~gate, Lit(0, true)});
    clauses.add({~gate, Lit(i + 1, true)});
    clauses.add({gate, Lit(0, false), Lit(i + 1, false)});
  }
  return {formula.variables() + count, std::move(clauses)};
}

TEST(MixPolicy, ALittleOfTheOtherKindHardlyMovesThePlan) {
  Random random(1);
  for (const uint32_t ranks : {2, 16}) {
    for (const Formula& plain : {random_of(400), random_of(5000)}) {
      for (const Formula& odd :
           {with_random_clauses(plain, 2, 1), with_random_clauses(plain, 2, 30),
            with_random_clauses(plain, 60, 3), with_gates(plain, 20)})
        EXPECT_LT(plan_distance(plain, odd, ranks), 0.03);
    }
    for (const Formula& plain :
         {dubois(200), pigeons(11, 10), colouring({100, 15, 0.5, false, false}, random)})
      EXPECT_LT(plan_distance(plain, with_random_clauses(plain, 3, plain.size() / 100), ranks),
                0.03);
  }
}

TEST(MixPolicy, WalksGiveWayToARandomFormulasTreeThatIsWellUnderWay) {
  const Prior prior = prior_of(random_of(400));
  const auto others = [&](double outlook) {
    return 1 - mix_of(prior, {.urgency = 32, .outlook = outlook}).shares[kLookahead];
  };
  EXPECT_NEAR(others(1), 7 * kFloor, 1e-3) << "the other searches are at the floor";
  EXPECT_GT(others(0), 2 * others(1));
  EXPECT_GT(others(0.001), others(0) * 0.9);
}

TEST(MixPolicy, ATreeThatTheLooksAreAgainstHasOneTrialInALongRun) {
  const Prior prior = prior_of(dubois(200), 1);
  const auto share = [&](double age, double in_tree, double outlook) {
    Findings findings{.outlook = outlook};
    findings.evidence[kCdcl].seconds = age;
    findings.evidence[kLookahead].seconds = in_tree;
    return mix_of(prior, findings).shares[kLookahead];
  };
  EXPECT_DOUBLE_EQ(share(1, 0, 0), kFloor);
  EXPECT_GT(share(5, 0.02, 0), 10 * kFloor);
  EXPECT_DOUBLE_EQ(share(20, 0.5, 0.01), kFloor);
  EXPECT_GT(share(20, 0.5, 1), 0.6);
}

TEST(MixPolicy, NoNumberOfVariablesIsACliff) {
  Features features(random_of(400));
  double last = mix_of(Prior(features, Status::Unknown, 2)).shares[kLookahead];
  for (; features.variables < 20'000; features.variables += features.variables / 100) {
    const double share = mix_of(Prior(features, Status::Unknown, 2)).shares[kLookahead];
    ASSERT_NEAR(share, last, 0.011);
    last = share;
  }
  EXPECT_DOUBLE_EQ(last, kFloor);
}

TEST(Auto, AnAblationReachesThePlanAndEveryMix) {
  Job job = job_for(random_of(400), "auto");
  job.settings.without = "lookahead";
  const RunResult result = run_cluster(job, 2, {.most_rounds = 5});
  ASSERT_FALSE(result.progress.mixes.empty());
  for (const MixChange& mix : result.progress.mixes) EXPECT_EQ(mix.shares[kLookahead], 0);
  for (const EngineReport& engine : result.ranks.engines) EXPECT_NE(engine.name, "lookahead");
}

TEST(Auto, WalksOnARandomFormulaWithALittleStructure) {
  Random random(1);
  const Formula formula = with_gates(random_ksat(3, 1500, 6000, random), 60);
  const RunResult result = run_cluster(job_for(formula, "auto"), 2, {.most_rounds = 100});
  ASSERT_EQ(result.verdict.status, Status::Satisfiable);
  EXPECT_EQ(count_falsified(formula, result.verdict.model), 0U);
  EXPECT_NE(winner_of(result)->name, "cdcl");
  for (const MixChange& mix : result.progress.mixes) EXPECT_LT(mix.shares[kCdcl], 0.1);
}

/// Each long clause becomes two that differ in a new variable, so that `counting` finds no sum.
Formula uncountable(const Formula& formula) {
  ClauseList clauses;
  Var variables = formula.variables();
  for (const Clause clause : formula) {
    if (clause.size() < 4) {
      clauses.add(clause);
      continue;
    }
    for (const bool sign : {false, true}) {
      clauses.literals.emplace_back(variables, sign);
      clauses.add(clause);
    }
    ++variables;
  }
  return {variables, std::move(clauses)};
}

TEST(Auto, KeepsCdclOnAStructuredFormulaWithALittleNoise) {
  const Formula plain = uncountable(mutilated_chessboard(14));
  const Job job = job_for(with_random_clauses(plain, 5, plain.size() / 20), "auto");
  const RunResult result = run_cluster(job, 2, {.most_rounds = 25});
  ASSERT_EQ(result.verdict.status, Status::Unknown);
  EXPECT_GT(result.progress.mixes.back().shares[kCdcl], 0.8);
}

/// A random formula that no search ends soon, and whose mixed lengths make it look structured.
/// Walks get near a model, and CDCL's glue is high.
TEST(Auto, MovesWholeRanksToWalkersAndDoesSoRepeatably) {
  Random random(1);
  constexpr std::array kLengths{6U, 7U, 8U};
  const Job job = job_for(random_formula(kLengths, 100, 7900, Rejection::None, random), "auto");
  ASSERT_LT(job.features.randomness(), 0.01);

  const RunResult result = run_cluster(job, 3, {.seed = 1, .most_rounds = 40});
  const std::vector<MixChange>& mixes = result.progress.mixes;
  ASSERT_GE(mixes.size(), 2U);
  EXPECT_GT(mixes.front().shares[kCdcl], 0.6);
  EXPECT_LT(mixes.back().shares[kCdcl], 1.0 / 3);
  EXPECT_TRUE(std::ranges::any_of(result.ranks.engines, [](const EngineReport& engine) {
    return engine.id.rank == 1 && engine.counters.flips > 0;
  })) << "a reserve has started";

  const RunResult again = run_cluster(job, 3, {.seed = 2, .most_rounds = 40});
  ASSERT_EQ(again.progress.mixes.size(), mixes.size());
  for (size_t i = 0; i < mixes.size(); ++i) {
    EXPECT_EQ(again.progress.mixes[i].seconds, mixes[i].seconds);
    EXPECT_EQ(again.progress.mixes[i].shares, mixes[i].shares);
  }
}

}  // namespace
}  // namespace posse::testing
