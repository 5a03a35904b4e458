// That `auto` leaves no approach without time, and that its prior fades: on made-up histories of a
// second, an hour and a day, on 1 to 4,096 ranks. Then in whole runs, by their ticks.
#include <gtest/gtest.h>

#include <numeric>

#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "planning/auto.hpp"
#include "planning/mix_policy.hpp"
#include "runtime/coordinator.hpp"
#include "support/approaches.hpp"
#include "support/cluster.hpp"

namespace posse::testing {
namespace {

constexpr std::array kRunAges{1.0, 3600.0, 86'400.0};
constexpr std::array kRankCounts{1U, 2U, 3U, 7U, 8U, 9U, 50U, 333U, 4096U};

Features random_looks(Var variables, double ratio = 4.2) {
  Random random(1);
  return Features(random_ksat(3, variables, static_cast<uint64_t>(variables * ratio), random));
}

/// Between them they have every look, and sizes on both sides of every ramp.
std::vector<Features> all_looks() {
  Features huge(queens(12));
  huge.literals = 100'000'000;
  return {Features(dubois(200)), Features(pigeons(41, 40)), random_looks(300), random_looks(20'000),
          huge};
}

/// No approach has given up, and each figure lies anywhere in its range, often at an end.
Findings made_up(double age, uint32_t ranks, Random& random) {
  const auto any = [&](double most) { return most / (1 + random.below(1U << random.below(16))); };
  Findings findings{.improved_at = any(age),
                    .removed = any(1),
                    .imports_used = any(1),
                    .urgency = any(100),
                    .outlook = any(10)};
  for (const Approach approach : kApproaches) {
    findings.evidence[approach] = {.running = 1,
                                   .seconds = any(age * ranks / 4),
                                   .falsified = static_cast<uint32_t>(any(1000)),
                                   .rating = any(kTopRating),
                                   .conflicts = 100'000,
                                   .glue_sum = static_cast<uint64_t>(any(1e8))};
  }
  return findings;
}

/// How many ranks' worth of time each approach really gets from the weights on the ranks, when all
/// guests are at their greediest and all tree searches hold a subtree.
ByApproach<double> ranks_given(const std::vector<std::vector<Slot>>& plan, const Mix& mix,
                               double age, bool have_started) {
  ByApproach<double> given;
  for (uint32_t rank = 0; rank < plan.size(); ++rank) {
    const ByApproach<double> parts = parts_of(mix, rank);
    std::vector<Claim> claims;
    for (const Slot& slot : plan[rank]) {
      EngineHistory history{
          .age = age / 10, .rating = {kTopRating}, .urgent_part = urgent_part_of(parts)};
      if (const auto& pooled = slot.time.pooled) {
        history.part = parts[pooled->approach];
        if (divides_tree(pooled->approach)) history.urgency = 1;
        if (!have_started && slot.time.trial == 0) history.age = 0;
      }
      claims.push_back({slot.time, history});
      // Visitors count as if they stayed. visits_test.cpp has what they get by coming and going.
      claims.back().time.visit = 0;
    }
    const std::vector<double> weights = weights_of(claims, age);
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (size_t i = 0; i < claims.size(); ++i) {
      if (const auto& pooled = claims[i].time.pooled) given[pooled->approach] += weights[i] / sum;
    }
  }
  return given;
}

TEST(Guarantee, EveryApproachGetsItsShareWhateverThePriorAndTheEvidence) {
  Random random(1);
  size_t cases = 0;
  for (const Features& features : all_looks()) {
    for (const uint32_t ranks : kRankCounts) {
      const Prior prior(features, static_cast<Status>(++cases % 3), ranks);
      std::vector<std::vector<Slot>> plan;
      for (uint32_t rank = 0; rank < ranks; ++rank)
        plan.push_back(auto_slots(features, prior, rank));
      for (uint32_t trial = 0; trial < 3 + 300 / ranks; ++trial) {
        const double age = kRunAges[trial % 3];
        const Mix mix = mix_of(prior, made_up(age, ranks, random));
        // After a day even the largest formula's engines have started.
        const ByApproach<double> given = ranks_given(plan, mix, age, age < kRunAges.back());
        for (const Approach approach : kApproaches) {
          const double due = kGuaranteedShare * ranks;
          const double got =
              divides_tree(approach) ? given[kCubes] + given[kLookahead] : given[approach];
          ASSERT_GE(got, is_analysis(approach) ? std::min(due, 0.95) : due)
              << name_of(approach) << " on " << ranks << " ranks after " << age << " s";
        }
      }
      cases += ranks == kRankCounts.back() ? 1 : 0;
    }
  }
}

TEST(Guarantee, HoldsWhenBruteAndTheCubesBothSeeTheirEnd) {
  const Approach brute = approach_called("brute");
  Findings findings{.outlook = 1};
  findings.evidence[brute] = {.running = 1, .seconds = 1, .rating = 1000};
  for (const uint32_t ranks : {8, 64, 128, 4096}) {
    const Mix mix = mix_of({Features(queens(12)), Status::Unknown, ranks}, findings);
    EXPECT_GT(mix.shares[brute], 0.7);
    EXPECT_GE(mix.shares[kCdcl], kFloor) << ranks;
    for (uint32_t rank = 0; rank < ranks; ++rank) {
      const ByApproach<double> parts = parts_of(mix, rank);
      ASSERT_NEAR(std::accumulate(parts.items.begin(), parts.items.end(), 0.0), 1, 1e-5);
    }
  }
}

/// The same history on more ranks has as much time on each.
Findings scaled_to(Findings of_one, uint32_t ranks) {
  for (const Approach approach : kApproaches) {
    if (!is_analysis(approach)) of_one.evidence[approach].seconds *= ranks;
  }
  of_one.improved_at *= ranks;
  return of_one;
}

TEST(Guarantee, MoreRanksNeverGiveAnAnalysisLess) {
  Random random(1);
  for (const Features& features : all_looks()) {
    for (const double age : kRunAges) {
      const Findings findings = made_up(age, 1, random);
      ByApproach<double> last;
      for (uint32_t ranks = 1; ranks <= 4096; ranks += 1 + ranks / 32) {
        const Mix mix = mix_of({features, Status::Unknown, ranks}, scaled_to(findings, ranks));
        for (const Approach approach : kApproaches) {
          if (!is_analysis(approach)) continue;
          const double part = parts_of(mix, row_of(approach).home % ranks)[approach];
          ASSERT_GE(part, std::exchange(last[approach], part) - 1e-9) << ranks;
          ASSERT_LE(part, 1 + 1e-9);
        }
      }
      EXPECT_NEAR(last[approach_called("xor")], 1, 1e-9);
    }
  }
}

/// CDCL and probSAT have shared `age` seconds of one rank, and the walk stalled at once.
Findings stalled(double age, double glue) {
  Findings findings{.improved_at = 0.001, .urgency = 0};
  findings.evidence[kCdcl] = {.running = 1,
                              .seconds = age / 2,
                              .conflicts = 100'000,
                              .glue_sum = static_cast<uint64_t>(100'000 * glue)};
  findings.evidence[approach_called("probsat")] = {
      .running = 1, .seconds = age / 2, .falsified = 1};
  findings.evidence[approach_called("survey")].stopped = 1;
  return findings;
}

TEST(Guarantee, OfManyRanksBruteHasMostOfOneUntilItKnowsWhetherItApplies) {
  constexpr Approach kBrute = approach_called("brute");
  const auto ranks_of_brute = [](uint32_t ranks, double seconds) {
    Findings findings;
    findings.evidence[kBrute] = {.running = 1, .seconds = seconds, .rating = 0};
    const Prior prior(Features(queens(30)), Status::Unknown, ranks);
    return ranks * mix_of(prior, findings).shares[kBrute];
  };
  EXPECT_GT(ranks_of_brute(8, 0), 0.5);
  EXPECT_LT(ranks_of_brute(8, 1), 0.1);
  EXPECT_LT(ranks_of_brute(2, 0), 0.1);
}

TEST(Fading, LooksLoseTheirForceUnlessTheGlueConfirmsThem) {
  for (const uint32_t ranks : {1, 64, 4096}) {
    const Prior prior(random_looks(5000), Status::Unknown, ranks);
    const auto cdcl_odds = [&](double age, double glue) {
      const Mix mix = mix_of(prior, scaled_to(stalled(age, glue), ranks));
      return mix.shares[kCdcl] / mix.shares[approach_called("probsat")];
    };
    EXPECT_GT(cdcl_odds(3600, 8), 10 * cdcl_odds(1, 8));
    EXPECT_GT(cdcl_odds(86'400, 8), cdcl_odds(3600, 8));
    EXPECT_LT(cdcl_odds(86'400, 40), 0.05);
  }
}

TEST(Fading, AWrongHintIsForgotten) {
  const Features features(dubois(200));
  const auto cost = [&](double age) {
    const Findings findings = stalled(age, 25);
    return mix_of({features, Status::Unknown, 1}, findings).shares[kCdcl] -
           mix_of({features, Status::Satisfiable, 1}, findings).shares[kCdcl];
  };
  EXPECT_GT(cost(1), 0.15);
  EXPECT_LT(cost(3600), 0.02);
  EXPECT_LT(cost(86'400), 0.001);
}

TEST(Fading, ARandomFormulaThatShouldBeEasyAndIsNotIsNoLongerTakenForRandom) {
  const auto cdcl_share = [](double ratio, double age) {
    return mix_of({random_looks(5000, ratio), Status::Unknown, 1}, stalled(age, 12)).shares[kCdcl];
  };
  EXPECT_LT(cdcl_share(2, 0.001), 0.02);
  EXPECT_GT(cdcl_share(2, 0.2), 0.8);
  EXPECT_LT(cdcl_share(4.2, 0.2), 0.1);
}

TEST(Fading, AnAnalysisThatTheLooksFavourGoesFirstAndThenSinksToTheFloor) {
  const Approach counting = approach_called("counting");
  Constraints constraints;
  constraints.cardinalities.least = {2};
  const Features plain(queens(12));
  for (const Prior& prior : {Prior(Features(pigeons(41, 40)), Status::Unknown, 1),
                             Prior(plain, Status::Unknown, 1, {}, Stated(constraints))}) {
    EXPECT_GT(mix_of(prior).shares[counting], 0.3);
    Findings findings;
    findings.evidence[counting] = {.running = 1, .seconds = 10, .rating = 0.01};
    EXPECT_DOUBLE_EQ(mix_of(prior, findings).shares[counting], kFloor);
  }
  EXPECT_LT(mix_of({random_looks(300), Status::Unknown, 1}).shares[counting], 0.02);
}

TEST(Fading, LookaheadEarnsTimeAgainstTheLooksAndOnlyThenTakesEveryRank) {
  const Prior prior(Features(queens(12)), Status::Unknown, 4,
                    Ablation("xor,counting,symmetry,brute"));
  const Mix hopeless = mix_of(prior, {.urgency = kMostBoost});
  EXPECT_DOUBLE_EQ(hopeless.shares[kLookahead], kFloor);
  EXPECT_EQ(parts_of(hopeless, 0)[kLookahead], 0);
  EXPECT_GT(parts_of(mix_of(prior, {.outlook = 1}), 0)[kLookahead], 0.4);
}

TEST(Fading, CubesOnALargeFormulaEarnWholeRanks) {
  const Prior prior(all_looks().back(), Status::Unknown, 16);
  EXPECT_DOUBLE_EQ(mix_of(prior).shares[kCubes], kFloor);
  EXPECT_DOUBLE_EQ(mix_of(prior, {.outlook = 0.5}).shares[kCubes], 0.25);
}

TEST(PolicyClock, AddsUpWhatTheBusiestRankHasSpentAndNotThePlan) {
  for (const double age : kRunAges) {
    Coordinator coordinator(job_for(dubois(20), "cdcl"));
    for (int round = 0; round < 10; ++round) {
      Digest busy;
      busy.tally = {.ranks = 1, .live_engines = 1, .round_seconds = age / 10};
      Digest idle;
      idle.tally = {.ranks = 4095, .round_seconds = age / 1000};
      coordinator.conclude_round(merge(idle, busy));
    }
    EXPECT_NEAR(coordinator.progress().work_seconds, age, 1e-9);
  }
}

double work_of(const Formula& formula, const std::string& portfolio, uint32_t ranks = 1) {
  const RunResult result = run_cluster(job_for(formula, portfolio), ranks, {.most_rounds = 200});
  EXPECT_EQ(result.verdict.status, Status::Unsatisfiable);
  return result.progress.work_seconds;
}

TEST(Auto, ComesWithinFourTimesOfAnAnalysisOnALargeFormulaThatSuitsIt) {
  Random random(1);
  const Formula parities = shuffled(dubois(10'000), random);
  const double alone = work_of(parities, "xor");
  const double one = work_of(parities, "auto");
  EXPECT_LT(one, 4 * alone);
  EXPECT_LT(work_of(parities, "auto", 4), one);
  const Formula holes = shuffled(pigeons(81, 80), random);
  EXPECT_LT(work_of(holes, "auto"), 4 * work_of(holes, "counting"));
}

TEST(Auto, ComesWithinFourTimesOfXorOnParitiesBesideGates) {
  Random random(1);
  const Formula parities = dubois(10'000);
  ClauseList gates;
  const Var first = parities.variables();
  for (Var var = first + 200; var < first + 30'000; ++var) {
    const Lit output(var, true);
    const Lit one(var - 1 - random.below(100), random.coin());
    const Lit other(var - 101 - random.below(100), random.coin());
    gates.add({~output, one});
    gates.add({~output, other});
    gates.add({output, ~one, ~other});
  }
  const Formula formula = shuffled(extended(parities, gates), random);
  EXPECT_LT(work_of(formula, "auto"), 4 * work_of(formula, "xor") + 0.2);
}

TEST(Auto, StartsEvenTheApproachesThatTheLooksAreAgainst) {
  Random random(1);
  constexpr std::array kLengths{6U, 7U, 8U};
  const Job job = job_for(random_formula(kLengths, 60, 6000, Rejection::None, random), "auto");
  ASSERT_EQ(Prior(job.features, Status::Unknown, 1).weights[approach_called("survey")], 0);
  const RunResult result = run_cluster(job, 1, {.most_rounds = 55});
  ASSERT_EQ(result.verdict.status, Status::Unknown);
  const auto survey = std::ranges::find(result.ranks.engines, "survey", &EngineReport::name);
  EXPECT_GT(survey->counters.tries, 0U);
}

}  // namespace
}  // namespace posse::testing
