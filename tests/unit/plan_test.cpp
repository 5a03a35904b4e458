// Who runs what.
#include "planning/plan.hpp"

#include <gtest/gtest.h>

#include "generate/crafted.hpp"
#include "generate/graphs.hpp"
#include "generate/random_formulas.hpp"
#include "planning/mix_policy.hpp"
#include "posse/error.hpp"
#include "support/cluster.hpp"

namespace posse::testing {
namespace {

std::vector<std::string> planned(const std::string& portfolio, uint32_t ranks) {
  const Job job = job_for(Formula(), portfolio);
  const Plan plan(job, ranks);
  std::vector<std::string> lines(ranks);
  for (uint32_t rank = 0; rank < ranks; ++rank) {
    for (const Slot& slot : plan.slots(rank)) lines[rank] += slot.engine.text() + " ";
  }
  return lines;
}

TEST(Plan, AListIsDealtOrRepeated) {
  EXPECT_EQ(planned("hsat:max-flips=5,satz*2", 2),
            (std::vector<std::string>{"hsat:max-flips=5 satz ", "satz "}));
  EXPECT_EQ(planned("gsat,satz", 3), (std::vector<std::string>{"gsat ", "satz ", "gsat "}));
}

TEST(Plan, ABadListIsRefused) {
  for (const std::string portfolio :
       {"", "nosuch", "hsat,", "hsat*0", "hsat*x", "hsat*999", "hsat:x=1", "hsat:walk",
        "hsat:walk=2", "hsat:walk=nan", "hsat:max-flips=1.5", "hsat:climb=up", "hsat:weights=2"}) {
    EXPECT_THROW(planned(portfolio, 1), UserError) << portfolio;
  }
}

TEST(Plan, ClassicHasAllFiveKindsAtAnyRankCount) {
  const Job job = job_for(Formula(), "classic");
  for (uint32_t ranks = 1; ranks <= 40; ++ranks) {
    std::map<std::string_view, int> kinds;
    std::set<double> noises;
    for (uint32_t rank = 0; rank < ranks; ++rank) {
      for (const Slot& slot : Plan(job, ranks).slots(rank)) {
        ++kinds[slot.engine.kind->name];
        if (slot.engine.kind->name == "walksat") noises.insert(slot.engine.options.real("noise"));
      }
    }
    EXPECT_EQ(kinds.size(), 5U);
    EXPECT_EQ(static_cast<int>(noises.size()), kinds["walksat"]);
    EXPECT_TRUE(ranks != 16 || kinds["walksatz"] == 8);
  }
}

TEST(Auto, StartsWithACompleteEngineAndHasASeatForEachPartOfTheMix) {
  Random random(1);
  for (const Formula& formula :
       {random_ksat(3, 300, 1280, random), random_ksat(3, 6000, 25'000, random), queens(10),
        dubois(2000), colouring({100, 15, 0.5, false, false}, random)}) {
    Job job = job_for(formula, "auto");
    for (const Status hint : {Status::Unknown, Status::Satisfiable, Status::Unsatisfiable}) {
      job.settings.expected = hint;
      for (const uint32_t ranks : {1, 2, 3, 8, 40}) {
        const Plan plan(job, ranks);
        double complete = 0;
        for (uint32_t rank = 0; rank < ranks; ++rank) {
          double pooled = 0;
          for (const Slot& slot : plan.slots(rank)) {
            if (!slot.time.pooled) continue;
            pooled += slot.time.share;
            complete += slot.engine.complete() ? slot.time.share : 0;
            EXPECT_TRUE(slot.role != Role::Reserve || slot.time.share <= 1.001 * kFloor * ranks);
          }
          EXPECT_NEAR(pooled, 1, 1e-5);
        }
        EXPECT_GE(complete / ranks, 0.95 * kCompleteFloor);
      }
    }
  }
}

/// No search refutes such a formula, and each copy of CDCL would take memory from the walks.
TEST(Auto, StartsCdclOnOneRankAloneForALargeRandomFormula) {
  Random random(1);
  const Plan plan(job_for(random_ksat(3, 6000, 25'000, random), "auto"), 16);
  for (uint32_t rank = 0; rank < 16; ++rank) {
    const auto starts_complete = [](const Slot& slot) {
      return slot.time.pooled && slot.engine.complete() && slot.role != Role::Reserve;
    };
    EXPECT_EQ(std::ranges::count_if(plan.slots(rank), starts_complete), rank == 0 ? 1 : 0);
  }
}

TEST(Auto, HasTheClassicKindsAndTheAnalysesOnEightRanks) {
  Random random(1);
  for (const Formula& formula : {random_ksat(3, 300, 1280, random), queens(10)}) {
    const Plan plan(job_for(formula, "auto"), 8);
    std::set<std::string_view> names;
    for (uint32_t rank = 0; rank < 8; ++rank) {
      for (const Slot& slot : plan.slots(rank)) names.insert(slot.engine.kind->name);
    }
    for (const char* name : {"walksat", "hsat", "twsat", "chsat", "walksatz", "xor", "counting"})
      EXPECT_TRUE(names.contains(name)) << name;
  }
}

TEST(Plan, UnderAProofEveryEngineMayDefineVariables) {
  Job job = job_for(Formula(), "walksat,cdcl*2,xor:complete=false*2");
  job.settings.proving = true;
  const Plan plan(job, 7);
  std::vector<std::string> lines;
  for (uint32_t rank = 0; rank < 7; ++rank) lines.push_back(plan.slots(rank).at(0).engine.text());
  EXPECT_EQ(lines, (std::vector<std::string>{"walksat", "cdcl:scatter=true", "cdcl:scatter=true",
                                             "xor:complete=false", "xor:complete=false", "walksat",
                                             "cdcl:scatter=true"}));
}

}  // namespace
}  // namespace posse::testing
