// Repeatability and traffic, on the in-process cluster.
#include <gtest/gtest.h>

#include <set>

#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "planning/registry.hpp"
#include "support/cluster.hpp"

namespace posse::testing {
namespace {

Formula random_3sat(Var variables, uint64_t clauses) {
  Random random(1);
  return random_ksat(3, variables, clauses, random);
}

void expect_same_search(const RunResult& first, const RunResult& second) {
  EXPECT_EQ(first.verdict.status, second.verdict.status);
  EXPECT_EQ(first.verdict.winner, second.verdict.winner);
  EXPECT_EQ(first.verdict.model, second.verdict.model);
  EXPECT_EQ(first.progress.rounds, second.progress.rounds);
  for (size_t i = 0; i < first.ranks.engines.size(); ++i) {
    EXPECT_EQ(first.ranks.engines[i].counters, second.ranks.engines[i].counters);
    EXPECT_EQ(first.ranks.engines[i].subtrees, second.ranks.engines[i].subtrees);
  }
}

TEST(Deterministic, TheNetworkDoesNotChangeTheSearch) {
  std::string every_engine = "cdcl:cubes=true:cube-conflicts=20,cdcl:guided=true";
  for (const EngineKind& kind : engine_kinds()) {
    if (kind.abilities.check == nullptr) every_engine.append(",").append(kind.name);
  }
  for (const std::string& portfolio : {every_engine, std::string("auto"), std::string("classic")}) {
    for (const Formula& formula : {random_3sat(170, 780), random_3sat(500, 1950), no_source(12)}) {
      const Job job = job_for(formula, portfolio);
      const RunResult prompt = run_cluster(job, 9, {.seed = 1, .longest_delay = 0});
      EXPECT_NE(prompt.verdict.status, Status::Unknown);
      expect_same_search(prompt, run_cluster(job, 9, {.seed = 2, .longest_delay = 40}));
    }
  }
}

TEST(Deterministic, AVerdictWaitsUntilOverlappingRanksHaveHalted) {
  Coordinator coordinator(job_for(random_3sat(10, 10), "cdcl"));
  Digest digest;
  digest.tally = {.ranks = 2, .live_engines = 2};
  const Pace pace = std::get<Bulletin>(coordinator.conclude_round(digest)).pace;
  EXPECT_EQ(pace.overlap, pace.seconds);

  digest.verdict = Verdict::unknown("first");
  EXPECT_EQ(std::get<Bulletin>(coordinator.conclude_round(digest)).pace.seconds, 0);
  digest.verdict = Verdict::unknown("second");
  EXPECT_EQ(std::get<Verdict>(coordinator.conclude_round(digest)).reason, "first");
}

TEST(Deterministic, AnInterruptionDoesNotLoseAVerdictThatWaits) {
  const Job job = job_for(random_3sat(170, 900), "satz");
  const uint64_t rounds = run_cluster(job, 3).progress.rounds;
  const RunResult result = run_cluster(job, 3, {.most_rounds = rounds - 1});
  EXPECT_EQ(result.progress.rounds, rounds - 1);
  EXPECT_EQ(result.verdict.status, Status::Unsatisfiable);
}

TEST(Scale, AThousandRanksAgreeWithBoundedMessages) {
  for (const bool deterministic : {true, false}) {
    Job job = job_for(random_3sat(130, 640), "lookahead,satz,hsat:max-tries=1");
    job.settings.deterministic = deterministic;
    const RunResult result = run_cluster(job, 1024, {.seed = 1, .longest_delay = 5});
    EXPECT_EQ(result.verdict.status, Status::Unsatisfiable);
    EXPECT_EQ(result.ranks.engines.size(), 1024U);
    EXPECT_LE(result.ranks.traffic.rank_messages, 3 * (result.progress.rounds + 2));
  }
}

TEST(Scale, AutoRunsOnAThousandRanks) {
  const Job job = job_for(random_3sat(300, 1200), "auto");
  const Verdict verdict = run_cluster(job, 1024, {.seed = 1, .longest_delay = 5}).verdict;
  ASSERT_EQ(verdict.status, Status::Satisfiable);
  EXPECT_EQ(count_falsified(job.formula, verdict.model), 0U);
}

TEST(Scale, CopiesOfAnEngineSearchDifferently) {
  for (const std::string portfolio : {"walksat", "vdsat", "cdcl", "chsat:propagate=true"}) {
    Network network{.most_rounds = 14};
    Job job = job_for(random_3sat(300, 1500), portfolio);
    job.settings.share_clauses = false;
    std::set<std::vector<uint64_t>> assignments;
    std::set<EngineId> origins;
    network.tap = [&](const Message& message) {
      const auto* report = std::get_if<FinalReport>(&message);
      if (report == nullptr || report->engines.size() != 1) return;
      origins.insert(report->best.value().origin);
      assignments.insert(report->best.value().bits);
    };
    run_cluster(job, 15, network);
    EXPECT_EQ(origins.size(), 8U);
    EXPECT_EQ(assignments.size(), 8U) << portfolio;
  }
}

}  // namespace
}  // namespace posse::testing
