// What rank 0 must get right for an answer, a proof or a checkpoint to be sound.
#include "driver/driver.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "support/brute_force.hpp"
#include "support/checkpoints.hpp"
#include "support/cluster.hpp"

namespace posse::testing {
namespace {

struct SilentClient final : Client {
  std::optional<std::string> interruption() override { return std::nullopt; }
  void on_progress(const Progress& /*progress*/) override {}
  void on_warning(const std::string& /*warning*/) override {}
  void on_verdict(const Verdict& verdict) override { told = verdict; }
  std::optional<std::string> abandonment() override { return std::nullopt; }
  void on_file_fault(const std::string& /*path*/, const UserError& error) override {
    ADD_FAILURE() << error.what();
  }

  std::optional<Verdict> told;
};

/// Hands the engines another formula than the one that was read, as a fault in preparing it would.
class GarblingWorld final : public World {
 public:
  explicit GarblingWorld(Formula garbled) : garbled_(std::move(garbled)) {}

  Transport& transport() override { return lone_->transport(); }
  Host host() const override { return lone_->host(); }
  std::optional<Job> share(std::optional<Job> job,
                           const std::function<bool()>& /*interrupted*/) override {
    job.value().formula = garbled_;
    return job;
  }
  Announcement announce(Announcement announcement) override { return announcement; }
  void dismiss() override {}

 private:
  std::unique_ptr<World> lone_ = lone_world();
  Formula garbled_;
};

TEST(Driver, GivesOutNoModelThatTheInputAsReadRefuses) {
  // The tautology makes the job's formula a copy.
  const Formula input = formula_of({{1}, {2}, {1, -1}});
  GarblingWorld world(formula_of({{1}, {-2}}));
  SilentClient client;
  Driver driver(world, client, 0);
  driver.load(
      {},
      [&] {
        return Input{input, 2, {}};
      },
      Driver::Reading::OnThisThread);
  const Verdict verdict = driver.solve().verdict;
  EXPECT_EQ(verdict.status, Status::Unknown);
  EXPECT_TRUE(verdict.failed);
  EXPECT_EQ(client.told.value().status, Status::Unknown);
}

TEST(Driver, UnderAProofTakesNothingUnprovedFromACheckpoint) {
  const Formula input = formula_of({{1, 2}, {1, -2}, {2, 3}});
  Checkpoint saved;
  saved.state.clauses.add(literals_of({1}));
  saved.state.open = {literals_of({1})};
  const std::string path = ::testing::TempDir() + "posse-driver-" + std::to_string(getpid());
  const FormulaStamp stamp = FormulaStamp::of(input);
  std::ofstream(path) << text_of(saved, stamp);
  Settings settings;
  EXPECT_EQ(CheckpointFiles(path).read(stamp, settings), saved);
  settings.proving = true;
  EXPECT_EQ(CheckpointFiles(path).read(stamp, settings), Checkpoint());
  std::filesystem::remove(path);
}

/// The logs of one round may merge in any order.
TEST(Leader, LogsAJoinInALaterRoundThanTheRefutationsThatItRestsOn) {
  const Job job = job_for(formula_of({{1, 2}}), "lookahead");
  Observer observer;
  ProofLog log("");
  Digest digest;
  digest.tally.ranks = digest.tally.live_engines = 2;
  digest.subtrees.refuted = {{{0, 0}, literals_of({1})}, {{1, 0}, literals_of({-1})}};
  Leader leader(job, observer, &log);
  // The pool must first hand the whole tree out.
  Digest request;
  request.tally = digest.tally;
  request.subtrees.hungry = {{0, 0}};
  leader.conclude_round(request, {});
  leader.conclude_round(digest, {});
  const ProofSegment join = log.next_segment().value();
  EXPECT_TRUE(join.closing);
  EXPECT_EQ(join.round, 2U);  // the refutations are of round 1
}

TEST(Archive, ARefutationTooDeepToSaveClosesNothingElse) {
  Cube deep;
  for (Var var = 0; var <= Checkpoint::kLongestCube; ++var) deep.emplace_back(var, true);
  Cube sibling = deep;
  sibling.back() = ~sibling.back();
  const std::vector<Cube> open =
      Archive(ClauseList()).open_cubes(Cover(), {&deep, 1}, Checkpoint::kLongestCube);
  EXPECT_TRUE(std::ranges::any_of(open, [&](const Cube& cube) {
    return cube.size() <= Checkpoint::kLongestCube &&
           std::equal(cube.begin(), cube.end(), sibling.begin());
  }));
}

}  // namespace
}  // namespace posse::testing
