// How the ranks of a host divide its memory.
#include "planning/host_plan.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "support/effort.hpp"
#include "support/proofs.hpp"

namespace posse::testing {
namespace {

constexpr Demand kHeavy{.bytes = 840, .complete = true};  // 1,000 with its rank and the headroom
constexpr Demand kWalker{.bytes = 160};                   // 200

HostDemands host_of(size_t ranks, const std::vector<Demand>& each, uint64_t bytes) {
  return {.ranks = std::vector(ranks, each), .bytes = bytes, .idle_bytes = 10};
}

/// For each rank the numbers of the slots that run, L for a light engine, or a dash.
std::string picture(const HostDemands& host) {
  const auto allotments = allot_memory(host);
  if (!allotments) return "equal";
  std::string text;
  for (const Allotment& allotment : *allotments) {
    std::string word = allotment.runs_light ? "L" : "";
    for (size_t slot = 0; slot < allotment.runs.size(); ++slot)
      word += allotment.runs[slot] ? std::to_string(slot) : "";
    text += (text.empty() ? "" : " ") + (word.empty() ? "-" : word);
  }
  return text;
}

TEST(MemoryPolicy, RunsAsManyHeavyEnginesAsFitAndThenLightOnes) {
  EXPECT_EQ(picture(host_of(5, {kHeavy}, 5000)), "equal");
  EXPECT_EQ(picture(host_of(5, {kHeavy}, 4999)), "0 0 0 0 -");
  HostDemands host = host_of(5, {kHeavy}, 2450);
  EXPECT_EQ(picture(host), "0 0 - - -");
  host.light_bytes = kWalker.bytes;
  EXPECT_EQ(picture(host), "0 0 L L -");
  host.formula_bytes = 100;
  EXPECT_EQ(picture(host), "0 0 L - -");
}

TEST(MemoryPolicy, AGuestGoesFirstToARankWithoutAnEngine) {
  const Demand guest{.bytes = 160, .guest = true};
  EXPECT_EQ(picture(host_of(3, {kHeavy, guest}, 2300)), "0 0 1");
  EXPECT_EQ(picture(host_of(3, {kHeavy, guest}, 2400)), "01 0 1");
}

TEST(MemoryPolicy, AReserveGetsOnlyWhatIsLeft) {
  const Demand guest{.bytes = 160, .guest = true};
  const Demand reserve{.bytes = 160, .guest = true, .reserve = true};
  EXPECT_EQ(picture(host_of(2, {kHeavy, reserve, guest}, 2400)), "02 02");
  EXPECT_EQ(picture(host_of(2, {kHeavy, reserve, guest}, 2600)), "012 02");
}

TEST(MemoryPolicy, KeepsACompleteEngineEvenIfItIsAGuest) {
  HostDemands host = host_of(4, {kWalker}, 1300);
  host.ranks[3].push_back({.bytes = 840, .complete = true, .guest = true});
  EXPECT_EQ(picture(host), "0 - - 1");
}

TEST(MemoryPolicy, UnequalNeedsThatFitTogetherGetUnequalParts) {
  HostDemands host = host_of(3, {kWalker}, 1500);
  host.ranks[1] = {kHeavy};
  EXPECT_EQ(picture(host), "0 0 0");
  EXPECT_GE(allot_memory(host).value()[1].bytes, 1000U);
}

TEST(MemoryPolicy, NothingIsGainedByAnUnequalPartAboveTheCap) {
  HostDemands host = host_of(4, {kHeavy, kWalker}, 2000);
  host.cap_bytes = 500;
  EXPECT_EQ(picture(host), "equal");
  host.cap_bytes = 900;
  EXPECT_EQ(picture(host), "1 1 1 1");
}

TEST(MemoryPolicy, IfNothingFitsTheSmallestEngineGetsAllThereIs) {
  const HostDemands host = host_of(3, {kHeavy, kWalker}, 150);
  EXPECT_EQ(picture(host), "1 - -");
  EXPECT_EQ(allot_memory(host).value()[0].bytes, 130U);
}

HostDemands random_host(Random& random) {
  HostDemands host = host_of(2 + random.below(20), {}, 1 + random.below(12'000));
  host.formula_bytes = random.below(100);
  for (std::vector<Demand>& demands : host.ranks) {
    for (uint64_t count = 1 + random.below(3); count > 0; --count)
      demands.push_back({1 + random.below(1000), random.below(4) == 0, random.below(2) == 0});
  }
  return host;
}

TEST(MemoryPolicy, PartsHoldTheirEnginesAndFitInTheHost) {
  Random random(1);
  for (uint64_t trial = 0; trial < seeds(2000); ++trial) {
    const HostDemands host = random_host(random);
    const auto allotments = allot_memory(host);
    if (!allotments) continue;
    uint64_t sum = 0;
    int engines = 0;
    bool complete_runs = false;
    bool complete_fits = false;
    bool overfull = false;
    const uint64_t fixed = host.formula_bytes + host.ranks.size() * host.idle_bytes;
    for (size_t rank = 0; rank < host.ranks.size(); ++rank) {
      const Allotment& allotment = (*allotments)[rank];
      uint64_t taken = 0;
      for (size_t slot = 0; slot < allotment.runs.size(); ++slot) {
        const Demand& demand = host.ranks[rank][slot];
        complete_fits |= demand.complete && fixed + 2 * demand.bytes + 10 <= host.bytes;
        if (!allotment.runs[slot]) continue;
        ++engines;
        complete_runs |= demand.complete;
        taken += demand.bytes;
      }
      overfull |= taken > allotment.bytes;
      sum += allotment.bytes;
    }
    EXPECT_LE(sum, host.bytes - std::min(host.bytes, host.formula_bytes));
    EXPECT_GT(engines, 0);
    EXPECT_TRUE(!overfull || engines == 1);
    EXPECT_TRUE(complete_runs || !complete_fits);
  }
}

Host host_with(uint32_t first, uint32_t ranks, uint64_t memory) {
  Host host{std::vector<uint32_t>(ranks), memory};
  std::iota(host.ranks.begin(), host.ranks.end(), first);
  return host;
}

TEST(HostPlan, WithPlentyOfMemoryIsThePlanInEqualParts) {
  const Job job = job_for(queens(30), "auto");
  const Plan plan(job, 32);
  const HostPlan host(job, plan, host_with(16, 16, uint64_t{16} << 30));
  EXPECT_EQ(host.shortage(), "");
  for (uint32_t rank = 16; rank < 32; ++rank) {
    EXPECT_EQ(host.slots(rank).size(), plan.slots(rank).size());
    EXPECT_EQ(host.limit(rank).bytes, 1U << 30);
  }
}

TEST(HostPlan, CountsAnInheritedSnapshotOnce) {
  Job job = job_for(queens(4), "cdcl");
  ClauseList learned;
  learned.literals.resize(10 << 20);  // 40 MiB
  learned.close();
  const Snapshot snapshot{.learned = {1, std::move(learned)}};
  const auto shortage = [&](uint64_t mib) {
    return HostPlan(job, Plan(job, 4), host_with(0, 4, mib << 20)).shortage();
  };
  EXPECT_EQ(shortage(60), "");
  job.start.search = snapshot;
  EXPECT_NE(shortage(60), "");
  EXPECT_EQ(shortage(100), "");
}

TEST(HostPlan, TheLimitForEachRankStaysACap) {
  Job job = job_for(queens(100), "cdcl");
  const Host host = host_with(0, 4, 220 << 20);
  EXPECT_GT(HostPlan(job, Plan(job, 4), host).limit(0).bytes, 150U << 20);
  job.settings.memory_limit = 140 << 20;
  const HostPlan capped(job, Plan(job, 4), host);
  EXPECT_EQ(capped.limit(0).bytes, 140U << 20);
  EXPECT_EQ(capped.slots(0).size(), 1U);
  EXPECT_TRUE(capped.slots(1).empty());
}

/// The ranks of a cluster share one process, whose memory none of them could keep to a small part.
/// So the first host is given too little for anything, and its one engine gives up at once: the
/// moment at which an engine is shed would vary.
TEST(HostPlan, SleepingRanksRelayADeterministicRunAndItsProof) {
  Random random(1);
  const Formula formula = random_ksat(3, 120, 600, random);
  Job job = job_for(formula, "walksat:max-flips=1:max-tries=1,cdcl,lookahead");
  job.settings.proving = true;
  std::vector<uint64_t> conflicts;
  for (const uint64_t seed : {1, 2}) {
    std::string proof;
    const RunResult result =
        run_cluster(job, 9, {.seed = seed, .proof = &proof, .hosts = {host_with(0, 5, 1)}});
    EXPECT_EQ(result.verdict.status, Status::Unsatisfiable);
    EXPECT_GE(result.verdict.winner.rank, 5U);
    EXPECT_EQ(result.ranks.engines.size(), 5U);
    EXPECT_EQ(objection(formula, proof), "");
    conflicts.push_back(total(result, &Counters::conflicts));
  }
  EXPECT_EQ(conflicts[0], conflicts[1]);
}

}  // namespace
}  // namespace posse::testing
