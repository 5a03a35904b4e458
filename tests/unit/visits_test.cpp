// On a large formula the engines with a small part come for visits, one at a time.
#include <gtest/gtest.h>

#include "generate/random_formulas.hpp"
#include "planning/auto.hpp"
#include "planning/mix_policy.hpp"
#include "planning/visits.hpp"
#include "runtime/slicer.hpp"
#include "support/approaches.hpp"
#include "support/cluster.hpp"

namespace posse::testing {
namespace {

Claim pooled_claim(std::string_view name, double part, double visit) {
  return {{.share = part, .visit = visit, .pooled = {{approach_called(name), part}}},
          {.part = part}};
}

TEST(Visits, OnlyTheSmallPartsOfALargeFormulaArePlannedAsVisits) {
  Random random(1);
  Features features(random_ksat(3, 5000, 21'000, random));
  const auto visitors = [&] {
    std::set<std::string_view> names;
    for (const Slot& slot : auto_slots(features, {features, Status::Unknown, 1}, 0)) {
      if (slot.time.visit > 0) names.insert(slot.engine.kind->name);
    }
    return names;
  };
  EXPECT_TRUE(visitors().empty());
  features.literals = 1'000'000;
  EXPECT_TRUE(visitors().contains("ddfw") && visitors().contains("xor"));
  // One has a tiny part and keeps what it has learned, and the other is a main engine.
  EXPECT_FALSE(visitors().contains("cdcl") || visitors().contains("survey"));
}

TEST(Visits, AVisitorComesOnceItHasSavedUpAndTheOtherHasGone) {
  std::vector claims{pooled_claim("cdcl", 0.97, 0), pooled_claim("ddfw", 0.02, 1),
                     pooled_claim("paws", 0.01, 1)};
  EXPECT_EQ(weights_of(claims, 49), std::vector<double>({1, 0, 0}));
  EXPECT_EQ(weights_of(claims, 51)[1], kVisitWeight);
  claims[1].history.visit_end = end_of_next_visit(claims[1]);
  EXPECT_EQ(weights_of(claims, 101)[2], 0);
  claims[1].history.visits = 1;
  claims[1].history.visit_end.reset();
  EXPECT_EQ(weights_of(claims, 101)[2], kVisitWeight);
  // Its third visit is as long as the first two.
  claims[1].history.visits = 2;
  EXPECT_EQ(weights_of(claims, 199)[1], 0);
  EXPECT_EQ(weights_of(claims, 201)[1], kVisitWeight);
}

TEST(Visits, AVisitorThatBecomesAMainEngineOrStandsInDoesNotWait) {
  std::vector claims{pooled_claim("cdcl", 0.9, 0), pooled_claim("ddfw", 0.1, 1)};
  claims[0].history.runnable = false;
  EXPECT_DOUBLE_EQ(weights_of(claims, 0)[1], 1);
  claims = {pooled_claim("cdcl", 0.7, 0), pooled_claim("ddfw", 0.3, 1)};
  EXPECT_EQ(weights_of(claims, 0)[1], 0.3);
}

TEST(Visits, AFormerMainEngineHasNoSavingsToSpend) {
  std::vector claims{pooled_claim("cdcl", 0.9, 0), pooled_claim("ddfw", 0.1, 1)};
  claims[1].history.age = 3;
  claims[1].history.visit_end = end_of_next_visit(claims[1]);
  EXPECT_EQ(weights_of(claims, 10)[1], 0.1);
}

TEST(Visits, ASearchThatHasLostItsPartRunsUntilItCanLeave) {
  std::vector claims{pooled_claim("cdcl", 1, 0), pooled_claim("ddfw", 0, 1)};
  EXPECT_EQ(weights_of(claims, 1000)[1], 0);
  claims[1].history.visit_end = 1;
  EXPECT_EQ(weights_of(claims, 1000)[1], kVisitWeight);
}

TEST(Visits, AModelIsKeptEvenIfTheVisitEndsAsItIsFound) {
  Random random(1);
  const Job job = job_for(random_ksat(3, 200, 700, random), "probsat");
  RankEngines engines = engines_of(job, 0, {Slot{parse_engine("probsat"), ""}}, nullptr);
  RankEngine& engine = engines.front();
  while (!engine.best || engine.best->falsified > 0) {
    ASSERT_EQ(engine.task.run(1), Outcome::NotYet);
    engine.appraise();
  }
  engine.end_visit();
  EXPECT_EQ(engine.visits, 0U);
  EXPECT_EQ(engine.task.run(to_ticks(1)), Outcome::Model);
}

TEST(Visits, EachGetsHalfItsPartOrMoreAndOneHoldsMemoryAtATime) {
  Random random(1);
  const Job job = job_for(random_ksat(3, 300, 1800, random), "probsat");
  const auto slot = [](std::string_view name, double part, double visit) {
    return Slot{parse_engine("probsat"), "", pooled_claim(name, part, visit).time};
  };
  constexpr double kFirstVisit = 0.001;
  constexpr double kPart = 0.05;
  RankEngines engines =
      engines_of(job, 0,
                 {slot("probsat", 1 - 2 * kPart, 0), slot("ddfw", kPart, kFirstVisit),
                  slot("paws", kPart, kFirstVisit)},
                 nullptr);
  Slicer slicer(job, engines, {}, false, nullptr);
  size_t departures = 0;
  while (slicer.booked_seconds() < 0.25) {
    const bool was_there = engines[1].visit_end.has_value();
    slicer.run(to_ticks(kFirstVisit / 10));
    ASSERT_FALSE(engines[1].visit_end && engines[2].visit_end);
    departures += was_there && !engines[1].visit_end ? 1 : 0;
  }
  EXPECT_GE(departures, 4U);
  for (const size_t i : {1, 2}) {
    EXPECT_GT(engines[i].task.ports().age, kPart / 2 * slicer.booked_seconds());
    EXPECT_LT(engines[i].task.ports().age, 1.1 * kPart * slicer.booked_seconds());
    EXPECT_TRUE(engines[i].task.alive() && engines[i].best);
  }
}

}  // namespace
}  // namespace posse::testing
