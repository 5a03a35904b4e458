// The policy for time, on made-up histories. No search runs here.
#include "planning/time_policy.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "runtime/scheduler.hpp"

namespace posse {
namespace {

constexpr TimeShare kGuest{.share = 0.02, .least_boost = 0.5, .most_boost = 8};

/// The ranks have worked for as long as was planned.
RoundHistory after_full_round(const RoundHistory& history, RoundFacts facts) {
  facts.seconds = history.pace.seconds;
  return after_round(history, facts);
}

RoundHistory after_rounds(int count, const RoundFacts& facts, RoundHistory history = {}) {
  for (int round = 0; round < count; ++round) history = after_full_round(history, facts);
  return history;
}

TEST(TimePolicy, RatingScalesAShareBetweenItsFloorAndItsCeiling) {
  EXPECT_DOUBLE_EQ(weight_of(kGuest, {}), 0.02);
  EXPECT_DOUBLE_EQ(weight_of(kGuest, {.rating = {.value = 3}}), 0.06);
  EXPECT_DOUBLE_EQ(weight_of(kGuest, {.rating = {.value = 0}}), 0.01);
  EXPECT_DOUBLE_EQ(weight_of(kGuest, {.rating = {.value = kTopRating}}), 0.16);
  EXPECT_DOUBLE_EQ(weight_of({}, {.rating = {.value = 0}}), 1);
}

TEST(TimePolicy, AGuestSharesWhatLookaheadAndTheAnalysesLeave) {
  EXPECT_DOUBLE_EQ(weight_of(kGuest, {}), 0.02);
  EXPECT_DOUBLE_EQ(weight_of(kGuest, {.urgent_part = 0.75}), 0.005);
}

TEST(TimePolicy, ARatingThatIsNotKeptFades) {
  const SelfRating soon{.value = 8, .until_age = 0.1};
  EXPECT_DOUBLE_EQ(weight_of(kGuest, {.age = 0.1, .rating = soon}), 0.16);
  EXPECT_DOUBLE_EQ(weight_of(kGuest, {.age = 0.4, .rating = soon}), 0.04);
  EXPECT_DOUBLE_EQ(weight_of(kGuest, {.age = 100, .rating = soon}), 0.01);
}

TEST(TimePolicy, ATreeSearchIsJudgedByTheWholeTree) {
  EXPECT_DOUBLE_EQ(weight_of(kGuest, {.rating = {.value = 8}, .urgency = 2}), 0.04);
  EXPECT_EQ(tree_urgency({}), 1);
  EXPECT_GT(tree_urgency({.elapsed = 0.002, .spent = 0.001, .cover = 0}), 1) << "on trial";
  EXPECT_EQ(tree_urgency({.elapsed = 10, .spent = 5, .cover = 0}), 0);
  EXPECT_LT(tree_urgency({.elapsed = 10, .spent = 5, .cover = 0.001}), 1);
  EXPECT_GT(tree_urgency({.elapsed = 10, .spent = 5, .cover = 0.05}), 1);
  EXPECT_EQ(tree_urgency({.elapsed = 10, .spent = 5, .cover = 1}), kMostBoost);
  // The longer nothing else succeeds, the more a slow tree deserves.
  EXPECT_GT(tree_urgency({.elapsed = 1000, .spent = 5, .cover = 0.001}), 1);
}

TEST(TimePolicy, RoundsLengthenStepByStepUpToALimit) {
  RoundHistory history;
  for (int round = 0; round < 100; ++round) {
    const RoundHistory next = after_full_round(history, {.ranks = 8});
    EXPECT_GE(next.pace.seconds, history.pace.seconds);
    EXPECT_LE(next.pace.seconds, 1.5 * history.pace.seconds);
    EXPECT_EQ(next.pace.overlap, 0);
    history = next;
  }
  EXPECT_EQ(history.pace.seconds, 0.04);
  EXPECT_TRUE(history.pace.share);
}

TEST(TimePolicy, HungrySearchersShortenRoundsButClausesKeepTheirBeat) {
  RoundHistory history = after_rounds(50, {.ranks = 12, .searchers = 12});
  const RoundFacts hungry{.ranks = 12, .searchers = 12, .hungry = 6};
  history = after_rounds(10, hungry, history);
  EXPECT_LT(history.pace.seconds, 0.002);

  history = after_rounds(100, {.ranks = 12}, history);
  const double began = history.elapsed;
  int rounds = 0;
  int sharings = 0;
  for (; history.elapsed < began + 1; ++rounds) {
    history = after_full_round(history, hungry);
    sharings += history.pace.share ? 1 : 0;
  }
  EXPECT_GT(rounds, 2 * sharings);
  EXPECT_LE(sharings, 26);
  EXPECT_GE(sharings, 15);
}

TEST(TimePolicy, RoundsFollowTheTimeReallySpentButClausesKeepTheirBeat) {
  RoundHistory history = after_round({}, {.seconds = 3600});
  EXPECT_EQ(history.elapsed, 3600);
  history = after_rounds(10, {}, history);
  EXPECT_EQ(history.pace.seconds, 0.04);
  for (int round = 0; round < 10; ++round) {
    history = after_round(history, {.seconds = 0.01});
    EXPECT_TRUE(history.pace.share);
  }
}

TEST(TimePolicy, LongRoundsCarryAsMuchInASecondAsShortOnes) {
  for (const double seconds : {0.01, 0.05, 0.3}) {
    RoundHistory history = after_rounds(100, {.ranks = 4096});
    double literals = 0;
    for (int round = 0; round < 200; ++round) {
      if (history.pace.share)
        literals += static_cast<double>(literal_budget(4096, history.pace.volume));
      history =
          after_round(history, {.ranks = 4096, .seconds = seconds, .fill = history.pace.volume});
    }
    EXPECT_NEAR(literals / (200 * seconds), 250'000, 25'000) << seconds;
  }
}

TEST(TimePolicy, UnusedVolumeRaisesALaterRoundFivefoldAndOnce) {
  RoundHistory history = after_rounds(100, {.ranks = 8, .fill = 0.5});
  EXPECT_NEAR(history.pace.volume, 5, 1e-6);
  history = after_full_round(history, {.ranks = 8, .fill = 5});
  EXPECT_NEAR(history.pace.volume, 1, 1e-6);
  EXPECT_EQ(after_rounds(100, {.ranks = 1}).pace.volume, 1);
}

TEST(TimePolicy, OnlySeveralDeterministicRanksOverlap) {
  EXPECT_EQ(after_rounds(9, {.ranks = 1, .deterministic = true}).pace.overlap, 0);
  const Pace alone = after_rounds(9, {.ranks = 4, .deterministic = true}).pace;
  EXPECT_EQ(alone.overlap, alone.seconds);
  const Pace busy = after_rounds(9, {.ranks = 4, .searchers = 4, .deterministic = true}).pace;
  EXPECT_EQ(busy.overlap, busy.seconds);
  const Pace hungry =
      after_rounds(9, {.ranks = 4, .searchers = 4, .hungry = 2, .deterministic = true}).pace;
  EXPECT_GT(hungry.overlap, 0);
  EXPECT_LT(hungry.overlap, hungry.seconds);
}

TEST(TimePolicy, RoundsShortenAheadOfTheEndOfATree) {
  // The tree is refuted at an even rate, and nobody is ever hungry.
  constexpr double kTreeSeconds = 2;
  RoundHistory history;
  double longest = 0;
  while (history.elapsed + history.pace.seconds < kTreeSeconds) {
    const double cover = (history.elapsed + history.pace.seconds) / kTreeSeconds;
    history = after_full_round(history, {.ranks = 64, .searchers = 64, .cover = cover});
    EXPECT_LE(history.pace.seconds, std::max(0.001, (kTreeSeconds - history.elapsed) / 9));
    longest = std::max(longest, history.pace.seconds);
  }
  EXPECT_EQ(longest, 0.04);
}

TEST(TimePolicy, ATreeThatStandsStillDoesNotShortenRounds) {
  EXPECT_EQ(after_rounds(200, {.ranks = 64, .searchers = 64, .cover = 0.999}).pace.seconds, 0.04);
}

TEST(TimePolicy, ARankLooksForMessagesWithinEachRound) {
  for (const uint64_t size : {100U, 100'000'000U}) {
    for (const double seconds : {0.001, 0.04})
      EXPECT_LE(2 * slice_seconds(size, {.seconds = seconds}), seconds);
  }
}

TEST(TimePolicy, AppraisalsStayASmallPartOfTheWork) {
  constexpr uint64_t kLiterals = 1'000'000;
  uint64_t appraisals = 0;
  for (Ticks spent = 0; spent < to_ticks(60); spent = next_appraisal(spent, kLiterals))
    ++appraisals;
  EXPECT_GT(appraisals, 10U);
  EXPECT_LT(appraisals * kLiterals, to_ticks(60) / 200);
}

TEST(TimePolicy, RoundsAreShortWhileClausesArePlentiful) {
  const Pace early = after_rounds(50, {.ranks = 2, .fill = 1}).pace;
  EXPECT_EQ(early.seconds, 0.005);
  EXPECT_TRUE(early.share);
  const RoundHistory late = after_rounds(1000, {.ranks = 8, .fill = 1});
  EXPECT_EQ(late.pace.seconds, 0.01);
  EXPECT_EQ(after_rounds(20, {.ranks = 8, .fill = 0.1}, late).pace.seconds, 0.04);
  EXPECT_EQ(after_rounds(20, {.ranks = 1024, .fill = 1}, late).pace.seconds, 0.02);
  EXPECT_EQ(after_rounds(20, {.ranks = 1, .fill = 1}, late).pace.seconds, 0.04);
  const RoundFacts hungry{.ranks = 8, .searchers = 6, .hungry = 5, .fill = 1};
  EXPECT_EQ(after_rounds(20, hungry, late).pace.seconds, 0.01);
}

/// After 10 s in which one rank in eight has searched a tree with this cover at each time.
double outlook_of(const std::function<double(double)>& cover) {
  Outlook outlook;
  for (int round = 1; round <= 1000; ++round) {
    const double elapsed = 0.01 * round;
    outlook = next_outlook(outlook, {elapsed, elapsed / 8, cover(elapsed)}, 8);
  }
  return outlook.value;
}

TEST(TimePolicy, TheOutlookFollowsTheRecentRate) {
  // A ninth is done, and eight ranks would do the rest in another 10 s.
  EXPECT_NEAR(outlook_of([](double seconds) { return seconds / 90; }), 1, 1e-6);
  EXPECT_LT(outlook_of([](double seconds) { return seconds / 9000; }), 0.01);
  EXPECT_EQ(outlook_of([](double seconds) { return std::min(seconds, 0.9); }), 0) << "stuck";
  EXPECT_EQ(next_outlook({}, {.elapsed = 0.01, .spent = 0.001, .cover = 0.5}, 8).value, 0);
}

TEST(TimePolicy, TheOutlookOfATreeThatAlwaysSeemsAboutToEndFades) {
  Outlook outlook;
  for (double elapsed = 1; elapsed < 86'400; elapsed *= 1.01)
    outlook = next_outlook(outlook, {elapsed, elapsed / 8, 1 - std::exp2(-elapsed)}, 8);
  EXPECT_LT(outlook.value, 0.01);
}

TEST(TimePolicy, AGuestWaitsForItsDelayAndWeighsMuchOnTrial) {
  std::vector<Claim> claims{{}, {.time = {.share = 0.02, .delay = 2, .trial = 0.1}, .history = {}}};
  EXPECT_EQ(weights_of(claims, 1), (std::vector<double>{1, 0}));
  EXPECT_EQ(weights_of(claims, 2), (std::vector<double>{1, 4}));
  claims[1].history.age = 0.1;
  EXPECT_EQ(weights_of(claims, 3), (std::vector<double>{1, 0.02}));
  claims[0].history.runnable = false;
  EXPECT_EQ(weights_of(claims, 1), (std::vector<double>{0, 0.02})) << "nobody else is left";
}

constexpr Approach kAWalker = *std::ranges::find_if(kApproaches, is_walker);

Claim pooled(Approach approach, double favour, double part) {
  return {.time = {.pooled = {{approach, favour, 1}}}, .history = {.part = part}};
}

TEST(TimePolicy, APooledEngineStartsOnceItsPartWouldHavePaidForItsSetup) {
  const std::vector claims{pooled(kCdcl, 1, 0.875), pooled(kAWalker, 0, 0.125),
                           pooled(kAWalker, 0, 0)};
  EXPECT_EQ(weights_of(claims, 0), (std::vector<double>{1, 0, 0}));
  EXPECT_EQ(weights_of(claims, 7.9), (std::vector<double>{1, 0, 0}));
  EXPECT_EQ(weights_of(claims, 8), (std::vector<double>{0.875, 0.125, 0}));
  EXPECT_EQ(weights_of(claims, 1e9)[2], 0);
}

TEST(TimePolicy, OneEngineStandsInForATreeSearchWithoutASubtree) {
  std::vector claims{pooled(kCdcl, 0.1, 0), pooled(kAWalker, 0.5, 0), pooled(kCubes, 0.6, 1)};
  EXPECT_EQ(weights_of(claims, 5), (std::vector<double>{0, 0, 1}));
  claims[2].history.runnable = false;
  EXPECT_EQ(weights_of(claims, 5), (std::vector<double>{0, 1, 0}));
}

TEST(TimePolicy, BesideSlightPartsTheFavouredEngineStandsIn) {
  std::vector claims{pooled(kCdcl, 0.02, 0), pooled(kAWalker, 0, 0), pooled(kLookahead, 0.98, 1)};
  claims[0].time.pooled = {kCdcl, 0.01};
  claims[1].time.pooled = {kAWalker, 0.5};
  EXPECT_EQ(stand_in(claims), 1U);
  claims[0].history.part = 0.2;
  EXPECT_EQ(stand_in(claims), 0U);
}

TEST(TimePolicy, ASearchThatHasLostItsPartStillFinishesItsSubtree) {
  std::vector claims{pooled(kCdcl, 1, 1), pooled(kCubes, 0, 0)};
  EXPECT_EQ(weights_of(claims, 5)[1], 0);
  claims[1].history = {.age = 1, .urgency = 0};
  EXPECT_GT(weights_of(claims, 5)[1], 0.01);
}

TEST(TimePolicy, SharingLevelsOffWithFewUsedImportsOrManyRanks) {
  EXPECT_TRUE(sharing_pays(1000, 400, 8));
  EXPECT_FALSE(sharing_pays(1000, 120, 8));
  EXPECT_FALSE(sharing_pays(1000, 400, 64));
  EXPECT_FALSE(sharing_pays(0, 0, 8));
  for (const uint32_t ranks : {130, 1024, 4096}) EXPECT_TRUE(sharing_pays(1000, 600, ranks));
}

TEST(Scheduler, SharesTimeByWeight) {
  Scheduler scheduler(3);
  std::vector<double> used(3);
  for (int slice = 0; slice < 40'000; ++slice) {
    const size_t engine = scheduler.next([](size_t i) { return i != 2; }).value();
    used[engine] += 0.001;
    scheduler.charge(0.001, engine == 0 ? 3 : 1);
  }
  EXPECT_NEAR(used[0], 30, 0.1);
  EXPECT_EQ(used[2], 0);
}

TEST(Scheduler, ANewWeightCountsAtOnce) {
  for (const bool reweighs : {false, true}) {
    Scheduler scheduler(2);
    const auto any = [](size_t) { return true; };
    ASSERT_EQ(scheduler.next(any), 0U);
    scheduler.charge(0.001, 0.001);
    if (reweighs) scheduler.reweigh(0, 1);
    int wait = 0;
    for (; scheduler.next(any) != 0U; ++wait) scheduler.charge(0.001, 1);
    EXPECT_NEAR(wait, reweighs ? 1 : 1000, reweighs ? 1 : 30);
  }
}

TEST(Scheduler, AnUrgentTreeSearchIsPausedOnlyBriefly) {
  for (const bool shares_tree : {false, true}) {
    Scheduler scheduler(2);
    int others_slices = 0;
    int pause = 0;
    int longest_pause = 0;
    for (int slice = 0; slice < 33'000; ++slice) {
      const bool tree = scheduler.next([](size_t) { return true; }) == 0U;
      scheduler.charge(0.001, tree ? 32 : 1, tree && shares_tree);
      others_slices += tree ? 0 : 1;
      pause = tree ? 0 : pause + 1;
      longest_pause = std::max(longest_pause, pause);
    }
    EXPECT_NEAR(others_slices, 1000, 40) << "the shares are the same";
    EXPECT_NEAR(longest_pause, shares_tree ? 1 : 30, shares_tree ? 0 : 1);
  }
}

}  // namespace
}  // namespace posse
