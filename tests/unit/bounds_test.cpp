// Numbers and messages that must stay within their types, however long or wide a run is.
#include "exchange/bounds.hpp"

#include <gtest/gtest.h>

#include "searches/local/added_weights.hpp"
#include "support/brute_force.hpp"
#include "support/cluster.hpp"

namespace posse::testing {
namespace {

TEST(Bounds, AnOffsetNeverWrapsAround) {
  EXPECT_EQ(to_offset(UINT32_MAX), UINT32_MAX);
  // As for lack of memory, the rank sheds the engine and goes on.
  EXPECT_THROW(to_offset(size_t{UINT32_MAX} + 1), std::bad_alloc);
}

TEST(Bounds, AddedWeightsStayUnderTheirCeilingAndKeepTheScoresRight) {
  constexpr int32_t kCeiling = 50;
  ScoreState state(formula_of({{1}, {1, 2}, {-1}}));
  state.start({0, 0});
  AddedWeights added(kCeiling);
  int32_t heaviest = 0;
  for (int step = 1; step <= 500; ++step) {
    added.raise(state, kIgnoreChanges);
    if (step % 7 == 0) added.lower(state, kIgnoreChanges);
    heaviest = std::max(heaviest, state.weight(0) + state.weight(1) + state.weight(2));
    ASSERT_EQ(state.score(0), state.weight(0) + state.weight(1) - state.weight(2));
    ASSERT_GE(state.weight(0), 1);
  }
  EXPECT_LE(heaviest, kCeiling);
  EXPECT_GE(heaviest, kCeiling - 1);
}

size_t cost_of(const std::vector<Cube>& cubes) {
  size_t cost = cubes.size();
  for (const Cube& cube : cubes) cost += cube.size();
  return cost;
}

/// What the ranks from `rank` down send, if each has as much as `one`.
FinalReport from_below(const FinalReport& one, uint32_t rank, uint32_t ranks) {
  FinalReport all = one;
  all.engines[0].id.rank = rank;
  all.warnings = {"a fault on host " + std::to_string(rank)};
  for (const uint32_t child : {2 * rank + 1, 2 * rank + 2}) {
    if (child < ranks) all = merge(std::move(all), from_below(one, child, ranks));
  }
  return all;
}

TEST(Bounds, TheListsOfAFinalReportDoNotGrowWithTheRanks) {
  constexpr uint32_t kRanks = 255;
  FinalReport one;
  EngineReport& report = one.engines.emplace_back();
  for (uint64_t flips = 0; flips < 19'999; ++flips) report.trace.push_back({0, flips, 1, 1});
  report.subtrees.assign(100, Cube(200));
  one.refuted.assign(64, Cube(200));
  one.refuted.emplace_back(1);

  const FinalReport all = from_below(one, 0, kRanks);
  ASSERT_EQ(all.engines.size(), kRanks);
  for (const EngineReport& engine : all.engines) {
    EXPECT_LE(engine.trace.size(), kMostTracePoints / kRanks);
    EXPECT_EQ(engine.trace.at(1).flips, 4U);
    EXPECT_EQ(engine.trace.back().flips, 19'996U);
    EXPECT_EQ(engine.subtrees.size(), kMostCubeCost / kRanks / 201);
  }
  EXPECT_LE(cost_of(all.refuted), kMostCubeCost);
  EXPECT_EQ(std::ranges::count(all.refuted, Cube(1)), kRanks);
  EXPECT_EQ(all.warnings.size(), kMostWarnings);
  EXPECT_EQ(from_below(one, 0, 3).engines[0].trace.size(), report.trace.size());
}

TEST(Bounds, TheSurveyOfADigestDoesNotGrowWithTheRanks) {
  Digest digest;
  digest.subtrees.in_hand.assign(64, Cube(200));
  for (int level = 0; level < 14; ++level) digest = merge(digest, digest);
  EXPECT_EQ(digest.subtrees.in_hand.size(), kMostCubeCost / 201);
}

TEST(Bounds, ManyReportsArriveInSeveralMessagesInAnyOrder) {
  const Job job = job_for(formula_of({{1, 2}, {-1, 3}}), "walksat*2560");
  for (uint64_t seed = 0; seed < 4; ++seed) {
    size_t final_reports = 0;
    Network network{.seed = seed, .longest_delay = 20};
    network.tap = [&](const Message& message) {
      const auto* report = std::get_if<FinalReport>(&message);
      if (report == nullptr) return;
      ++final_reports;
      EXPECT_LE(report->engines.size(), kMostReportsInPart);
    };
    EXPECT_EQ(run_cluster(job, 10, network).ranks.engines.size(), 2560U);
    EXPECT_GT(final_reports, 9U);
  }
}

}  // namespace
}  // namespace posse::testing
