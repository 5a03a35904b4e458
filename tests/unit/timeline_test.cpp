#include "exchange/timeline.hpp"

#include <gtest/gtest.h>

#include <map>

#include "generate/random_formulas.hpp"
#include "support/cluster.hpp"

namespace posse::testing {
namespace {

std::map<std::string_view, double> seconds_by_activity(std::span<const Timeline> timelines) {
  std::map<std::string_view, double> sums;
  for (const Timeline& timeline : timelines) {
    for (const Timeline::Span& span : timeline.spans()) sums[span.activity] += span.seconds;
  }
  return sums;
}

TEST(Timeline, KeepsExactSumsAndRoughMomentsOfADayInFewCells) {
  Timeline timeline = Timeline::of_rank(0, 4096);
  for (int second = 0; second < 86'400; ++second) {
    timeline.add(second < 43'200 ? "morning" : "evening", 0.75);
    timeline.fill(kWaiting, second + 1);
  }
  EXPECT_LE(timeline.cells.size(), 8U);
  const auto sums = seconds_by_activity({&timeline, 1});
  EXPECT_NEAR(sums.at("morning"), 32'400, 1e-3);
  EXPECT_NEAR(sums.at(kWaiting), 21'600, 1e-3);
  for (const Timeline::Span& span : timeline.spans()) {
    EXPECT_TRUE(span.activity != "morning" || span.begin < 43'200 + timeline.cell_seconds);
    EXPECT_TRUE(span.activity != "evening" || span.begin > 43'200 - timeline.cell_seconds);
  }
}

TEST(Timeline, AgreesWithTheReportsOverSeveralEpochs) {
  Random random(2);
  Job job = job_for(random_ksat(3, 200, 900, random), "cdcl:simplify=1,satz,cdcl");
  job.settings.timeline = true;
  const EpochPolicy once = [](const EpochStart& epoch, const Progress& progress) {
    const bool is_due = epoch.reason == EpochStart::Reason::First && progress.cdcl;
    return is_due ? std::optional(EpochChange{.simplifies = true}) : std::nullopt;
  };
  const RunResult result = run_cluster(job, 3, {.epoch_policy = once});
  ASSERT_EQ(result.ranks.timelines.size(), 3U);
  const auto sums = seconds_by_activity(result.ranks.timelines);
  const TimeSpent spent(result.ranks);
  EXPECT_NEAR(sums.at("cdcl") + sums.at("satz"), spent.search, 1e-6);
  EXPECT_NEAR(sums.at(kSimplification), spent.simplification, 1e-6);
  EXPECT_GT(sums.at(kExchange), 0);
  EXPECT_LE(sums.at(kExchange), spent.exchange + 1e-6);
}

}  // namespace
}  // namespace posse::testing
