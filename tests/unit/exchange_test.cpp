#include <gtest/gtest.h>

#include "engine/context.hpp"
#include "exchange/messages.hpp"
#include "support/brute_force.hpp"

namespace posse::testing {
namespace {

using Clauses = std::vector<std::vector<int>>;

SharedClauses shared(const Clauses& clauses, uint32_t rank) {
  SharedClauses result;
  for (const auto& clause : clauses) result.add(literals_of(clause), {rank, 0});
  return result;
}

Clauses numbers(const ClauseList& clauses) { return numbers_of(extended(Formula(), clauses)); }

TEST(SharedClauses, MergeKeepsTheShortestOnceAndAllUnits) {
  const SharedClauses merged =
      merge(shared({{1, 2, 3}, {4, 5}, {6}}, 0), shared({{5, 4}, {7}, {1, 8}}, 1), 6);
  EXPECT_EQ(numbers(merged.clauses), (Clauses{{6}, {7}, {4, 5}, {1, 8}}));
  EXPECT_EQ(merged.origins.back().rank, 1U);
  EXPECT_EQ(merged.repeats, 1U);
  DuplicateFilter filter;
  filter.pass(shared({{7}}, 2));
  EXPECT_EQ(filter.pass(merged).repeats, 2U);
  EXPECT_EQ(numbers(merge(merged, {}, 0).clauses), (Clauses{{6}, {7}}));
}

TEST(SharedClauses, TheBudgetLevelsOff) {
  EXPECT_EQ(literal_budget(1), kRankExportBudget);
  EXPECT_GE(literal_budget(2), literal_budget(1) * 3 / 2);
  EXPECT_LT(literal_budget(100'000), literal_budget(1000) * 11 / 10);
}

TEST(SharedClauses, TheFilterStopsRepeats) {
  DuplicateFilter filter;
  EXPECT_EQ(filter.pass(shared({{1, 2}}, 0)).clauses.size(), 1U);
  EXPECT_EQ(numbers(filter.pass(shared({{2, 1}, {1, -2}}, 1)).clauses), (Clauses{{1, -2}}));
}

TEST(ClauseTray, ShedsTheLongestButNoUnit) {
  ClauseTray tray(4, 10);
  for (const auto& clause : Clauses{{1, 2, 3}, {1, 2}, {9}, {4, 5, 6, 7}, {3, 4}, {8}})
    tray.add(literals_of(clause));
  EXPECT_EQ(numbers(tray.take()), (Clauses{{9}, {8}, {1, 2}, {3, 4}}));
  EXPECT_TRUE(tray.empty());
}

TEST(ClauseTray, HoldsBinaryClausesForLaterCollections) {
  ClauseTray tray(4, 10, 5);
  for (int other = 2; other < 20; ++other) tray.add(literals_of({1, other}));
  std::set<std::vector<int>> taken;
  while (!tray.empty()) {
    const Clauses some = numbers(tray.take());
    EXPECT_LE(some.size(), 2U);
    taken.insert(some.begin(), some.end());
  }
  EXPECT_EQ(taken.size(), 2 + 5U);
}

TEST(ClauseTray, TakesMoreAtAHigherVolume) {
  ClauseTray tray(3, 10);
  tray.set_volume(2);
  for (int last = 3; last < 9; ++last) tray.add(literals_of({1, 2, last}));
  EXPECT_EQ(tray.take().size(), 2U);
}

TEST(Elites, TheBestAreKeptApart) {
  Random random(1);
  const Assignment first = random_assignment(500, random);
  Assignment near = first;
  near[7] ^= 1;
  const Elite best = Elite::pack({0, 0}, 1, first);
  const Elite far = Elite::pack({2, 0}, 3, random_assignment(500, random));
  EXPECT_EQ(best.unpack(), first);
  EXPECT_EQ(merge(std::vector{far, Elite::pack({1, 0}, 2, near)}, {best}),
            (std::vector{best, far}));

  std::vector<Elite> many;
  for (uint32_t rank = 0; rank < 9; ++rank)
    many.push_back(Elite::pack({rank, 0}, 9 - rank, random_assignment(500, random)));
  many = merge(many, {});
  EXPECT_EQ(many.size(), kMostElites);
  EXPECT_EQ(many.back().falsified, kMostElites);
}

TEST(Cover, IsCompleteOnlyWhenNothingIsLeft) {
  Cover cover;
  for (const auto& cube : Clauses{{1, 2}, {-1, 3}, {1, -2}, {-1, 3}, {-1, -3, 4}}) {
    cover.add(literals_of(cube));
    EXPECT_FALSE(cover.complete());
  }
  EXPECT_EQ(cover.fraction(), 0.875);
  cover.add(literals_of({-1, -3, -4}));
  EXPECT_TRUE(cover.complete());
}

TEST(SubtreePool, GrantsOpenSubtreesAndThenSplitsTheLargest) {
  SubtreePool pool;
  SubtreeNews news;
  news.hungry = {{0, 0}, {1, 0}};
  SubtreeOrders orders = pool.settle(news);
  EXPECT_EQ(orders.grants, (std::vector<OwnedCube>{{{0, 0}, {}}}));
  EXPECT_EQ(orders.unserved, 1U);

  news.hungry = {{1, 0}};
  news.offers = {{5, {2, 0}}, {2, {3, 0}}};
  orders = pool.settle(news);
  EXPECT_EQ(orders.splits, (std::vector<EngineId>{{3, 0}}));

  news.donated = {literals_of({1, 2, 3}), literals_of({-1})};
  EXPECT_EQ(pool.settle(news).grants, (std::vector<OwnedCube>{{{1, 0}, literals_of({-1})}}));
}

TEST(SubtreePool, SplitsALargeSubtreeSeveralTimesInOneRound) {
  SubtreePool pool;
  SubtreeNews news;
  news.hungry = {{0, 0}};
  pool.settle(news);
  news.hungry = {{3, 0}, {4, 0}, {5, 0}, {6, 0}};
  news.offers = {{4, {1, 0}}, {2, {2, 0}}, {9, {0, 0}}};
  EXPECT_EQ(pool.settle(news).splits, (std::vector<EngineId>{{2, 0}, {2, 0}, {1, 0}, {2, 0}}));
}

/// A pool whose tree is all in engines' hands, and of which `refuted` is done.
SubtreePool pool_under_way(const Clauses& refuted) {
  SubtreePool pool;
  SubtreeNews news;
  news.hungry = {{0, 0}};
  pool.settle(std::exchange(news, {}));
  for (const auto& cube : refuted) news.refuted.push_back({{0, 0}, literals_of(cube)});
  pool.settle(news);
  return pool;
}

TEST(SubtreePool, ServesTheHungryAndThenThoseNearestToTheirEnd) {
  SubtreeNews news;
  news.donated = {literals_of({1, 2}), literals_of({1, -2, 3}), literals_of({1, -2, -3, 4}),
                  literals_of({1, -2, -3, -4, 5})};
  news.hungry = {{9, 0}};
  news.spareless = {{6, {1, 0}}, {Offer::kNothing, {2, 0}}, {8, {3, 0}}};
  // Rank 1 would gain too little by the last cube.
  EXPECT_EQ(pool_under_way({{-1, 2}}).settle(news).grants,
            (std::vector<OwnedCube>{
                {{9, 0}, news.donated[0]}, {{2, 0}, news.donated[1]}, {{3, 0}, news.donated[2]}}));
  EXPECT_EQ(pool_under_way({}).settle(news).grants.size(), 1U) << "before any subtree has ended";
}

TEST(SubtreePool, SplitsForSparesOnlyWhereThatEvensOutTheWork) {
  SubtreeNews news;
  news.spareless = news.offers = {{5, {0, 0}}, {6, {1, 0}}, {6, {2, 0}}};
  EXPECT_TRUE(pool_under_way({{-1, 2}}).settle(news).splits.empty());
  news.spareless = news.offers = {{5, {0, 0}}, {6, {1, 0}}, {12, {2, 0}}};
  EXPECT_EQ(pool_under_way({{-1, 2}}).settle(news).splits, (std::vector<EngineId>{{0, 0}}));
}

TEST(SubtreeNews, MergeKeepsTheLargestOffersAndTheNeediestEngines) {
  SubtreeNews many;
  for (uint32_t rank = 0; rank < 2000; ++rank) many.offers.push_back({rank * 7 % 2000, {rank, 0}});
  many.spareless = many.offers;
  const SubtreeNews merged = merge(many, {});
  ASSERT_LT(merged.offers.size(), 2000U);
  ASSERT_LT(merged.spareless.size(), 2000U);
  EXPECT_EQ(std::ranges::max(merged.offers).depth, merged.offers.size() - 1);
  EXPECT_EQ(std::ranges::min(merged.spareless).depth, 2000 - merged.spareless.size());
}

TEST(SubtreeNews, MergeNeverDropsBookkeeping) {
  SubtreeNews many;
  many.refuted.resize(3000);
  many.donated.resize(3000);
  many.hungry.resize(3000);
  const SubtreeNews merged = merge(many, many);
  EXPECT_EQ(merged.refuted.size(), 6000U);
  EXPECT_EQ(merged.donated.size(), 6000U);
  EXPECT_LT(merged.hungry.size(), 3000U);
}

}  // namespace
}  // namespace posse::testing
