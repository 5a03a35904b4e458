// Whole runs on the in-process cluster.
#include <gtest/gtest.h>

#include <set>

#include "driver/checked.hpp"
#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "support/brute_force.hpp"
#include "support/cluster.hpp"
#include "support/effort.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

Formula hard_unsatisfiable(Var variables) {
  Random random(1);
  return random_ksat(3, variables, variables * 46 / 10, random);
}

class Mixtures : public ::testing::TestWithParam<std::string> {};

TEST_P(Mixtures, AgreeWithBruteForceAndShareOnlyConsequences) {
  for (uint64_t seed = 0; seed < seeds(400); ++seed) {
    SCOPED_TRACE(seed);
    const Formula formula = small_formula(seed, 16);
    const Models models(formula);
    Job job = job_for(formula, GetParam(), seed);
    job.settings.deterministic = seed % 3 == 0;
    job.settings.preprocess = seed % 7 < 3;
    Network network{seed};
    network.tap = [&](const Message& message) {
      const auto* digest = std::get_if<Digest>(&message);
      if (digest == nullptr) return;
      for (const Clause clause : digest->clauses.clauses) ASSERT_TRUE(models.imply(clause));
      for (const OwnedCube& refuted : digest->subtrees.refuted)
        ASSERT_TRUE(models.imply(negation(refuted.cube)));
    };
    const Verdict verdict = run_cluster(job, 1 + seed % 5, network).verdict;
    ASSERT_EQ(verdict.status, models.satisfiable() ? Status::Satisfiable : Status::Unsatisfiable);
    ASSERT_TRUE(!models.satisfiable() || models.contains(verdict.model));
  }
}

/// The small formulas above mostly end within a round. These last until clauses have gone round,
/// and are deterministic so that this holds on a machine of any speed.
TEST_P(Mixtures, TakeEachOthersClausesAndAgreeWithALoneSearch) {
  std::array<uint64_t, 2> shared{};
  uint64_t imported = 0;
  uint64_t handed_on = 0;
  // Under `auto` the look-ahead ends a smaller one before the first exchange.
  const Var variables = GetParam() == "auto" ? 250 : 170;
  for (uint64_t seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Formula formula = random_ksat(3, variables, variables * 433 / 100, random);
    Solo alone("lookahead", formula);
    const bool satisfiable = alone.run(kPlenty) == Outcome::Model;
    Job job = job_for(formula, GetParam(), seed);
    job.settings.preprocess = seed % 2 == 1;
    job.settings.deterministic = true;
    Network network{seed};
    network.tap = [&](const Message& message) {
      const auto* bulletin = std::get_if<Bulletin>(&message);
      if (bulletin == nullptr || !satisfiable) return;
      for (const Clause clause : bulletin->clauses.clauses)
        ASSERT_TRUE(satisfies(alone.context().model, clause));
    };
    const RunResult result = run_cluster(job, 2, network);
    ASSERT_EQ(checked(result.verdict, formula).status,
              satisfiable ? Status::Satisfiable : Status::Unsatisfiable);
    shared[seed % 2] += result.progress.clauses_shared;
    handed_on += result.ranks.engines.back().subtrees.size();
    imported += total(result, &Counters::clauses_imported);
  }
  EXPECT_GT(shared[0], 0U) << "without preprocessing";
  EXPECT_GT(shared[1], 0U) << "with preprocessing";
  // A refuted cube of depth 4 is too long for a tree search to take as a clause.
  EXPECT_GT(GetParam().starts_with("satz:depth=4") ? handed_on : imported, 0U);
}

INSTANTIATE_TEST_SUITE_P(Cluster, Mixtures,
                         ::testing::Values("classic", "auto",
                                           "lookahead,cdcl:cubes=true:cube-conflicts=1,satz",
                                           "symmetry,xor,counting,cdcl:guided=true,paws",
                                           "symmetry:original=false,cdcl",
                                           "satz:depth=4,walksatz:max-flips=1"));

TEST(Cluster, EachClassicKindWinsARun) {
  std::set<std::string> winners;
  for (uint64_t seed = 0; seed < 1000 && winners.size() < 5; ++seed) {
    Random random(seed);
    const Formula formula =
        random_formula(std::vector<uint32_t>{3}, 150, 660, Rejection::FalseUnderPlant, random);
    const Formula chosen = seed % 4 == 0 ? pigeons(6, 5) : (seed % 4 == 1 ? queens(30) : formula);
    const RunResult result = run_cluster(job_for(chosen, "classic", seed), 1 + seed % 8);
    winners.insert(
        std::ranges::find(result.ranks.engines, result.verdict.winner, &EngineReport::id)->name);
  }
  EXPECT_EQ(winners, (std::set<std::string>{"chsat", "hsat", "twsat", "walksat", "walksatz"}));
}

TEST(Cluster, SubtreesAreRefutedOnSeveralRanksAndStolen) {
  const RunResult result = run_cluster(job_for(hard_unsatisfiable(190), "satz"), 4);
  EXPECT_EQ(result.verdict.status, Status::Unsatisfiable);
  for (const EngineReport& engine : result.ranks.engines)
    EXPECT_GT(engine.counters.subtrees_refuted, 0U);
  EXPECT_GT(result.progress.subtrees_refuted, 4U);
}

TEST(Cluster, SharingCanBeSwitchedOff) {
  for (const bool clauses : {false, true}) {
    Job job = job_for(hard_unsatisfiable(300),
                      "chsat:propagate=true:shorten=true*2,hsat:averaging=true*2");
    job.settings.share_clauses = clauses;
    job.settings.share_assignments = !clauses;
    const RunResult result = run_cluster(job, 4, {.most_rounds = 20});
    EXPECT_EQ(total(result, &Counters::clauses_imported) > 0, clauses);
    EXPECT_EQ(total(result, &Counters::seeded_restarts) > 0, !clauses);
    ASSERT_TRUE(result.ranks.best);
    EXPECT_EQ(result.ranks.best->falsified,
              count_falsified(job.formula, result.ranks.best->unpack()));
  }
}

TEST(Cluster, GivingUpIsUnknown) {
  const RunResult result =
      run_cluster(job_for(hard_unsatisfiable(100), "walksat:max-flips=100:max-tries=2"), 3);
  EXPECT_EQ(result.verdict.status, Status::Unknown);
  EXPECT_EQ(total(result, &Counters::flips), 600U);
}

}  // namespace
}  // namespace posse::testing
