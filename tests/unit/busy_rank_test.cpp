// A rank whose engine is in a step that cannot pause.
#include <gtest/gtest.h>

#include "generate/random_formulas.hpp"
#include "runtime/rounds.hpp"
#include "support/brute_force.hpp"
#include "support/proofs.hpp"

namespace posse::testing {
namespace {

/// The rounds of rank 1 of two.
class BusyRank : public ::testing::Test, public Transport {
 protected:
  static Job free_running() {
    Job job = job_for(formula_of({{1, 2, 3}, {-1, -2, -3}}), "cdcl");
    job.settings.deterministic = false;
    return job;
  }

  uint32_t rank() const override { return 1; }
  uint32_t size() const override { return 2; }
  size_t send(uint32_t /*to*/, Message message) override {
    digests_.push_back(std::get<Digest>(std::move(message)));
    return 0;
  }
  std::optional<Envelope> poll() override { return std::nullopt; }
  bool flushed() override { return true; }

  void SetUp() override {
    while (digests_.empty()) rounds_.step_without_engines();
  }
  /// Whether the rank answers it without its engines.
  bool answers(Bulletin bulletin) {
    const size_t before = digests_.size();
    bulletin.pace.seconds = 0;
    rounds_.on_bulletin(std::move(bulletin));
    rounds_.step_without_engines();
    return digests_.size() > before;
  }

  std::vector<Digest> digests_;
  Job job_ = free_running();
  Links links_{*this, 2};
  RankEngines engines_ = engines_of(job_, 1, Plan(job_, 2).slots(1), nullptr);
  Slicer slicer_{job_, engines_, {}, false};
  Router router_{job_, engines_};
  Rounds rounds_{job_, links_, slicer_, router_, nullptr};
};

TEST_F(BusyRank, KeepsTheRoundsGoingAndLosesNoClause) {
  for (const int unit : {1, -2}) {
    Bulletin bulletin;
    bulletin.clauses.add(literals_of({unit}), {0, 0});
    ASSERT_TRUE(answers(bulletin));
    EXPECT_EQ(digests_.back().tally.ranks, 1U);
    EXPECT_EQ(digests_.back().tally.live_engines, 1U);
  }
  ClauseTray& imports = engines_[0].task.ports().imports;
  EXPECT_TRUE(imports.empty());
  rounds_.step(0);
  EXPECT_EQ(numbers_of({3, imports.take()}), (std::vector<std::vector<int>>{{1}, {-2}}));
}

TEST_F(BusyRank, LeavesARequestForASnapshotToItsEngines) {
  Bulletin bulletin;
  bulletin.snapshot_engine = engines_[0].id;
  EXPECT_FALSE(answers(bulletin));
  rounds_.step(0);
  ASSERT_EQ(digests_.size(), 2U);
  EXPECT_EQ(digests_.back().tally.saving, 1U);
}

/// So many variables put the slices on a second thread, where setting a walk up outlasts rounds.
TEST(BusyRanks, WriteAValidProof) {
  Random random(1);
  const Formula formula = random_ksat(3, 180, 900, random).widened(4'000'000);
  Job job = job_for(formula, "cdcl,hsat,cdcl,hsat,cdcl,cdcl");
  job.settings.deterministic = false;
  std::string proof;
  ASSERT_TRUE(prove_in_lrat(job, formula, 3, false, proof).proved);
  EXPECT_EQ(objection(formula, proof), "");
}

}  // namespace
}  // namespace posse::testing
