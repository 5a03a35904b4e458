// What the local searches take from the other engines, and when they back off.
#include <gtest/gtest.h>

#include <set>

#include "generate/random_formulas.hpp"
#include "searches/local/seeding.hpp"
#include "support/brute_force.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

void play_tries(Seeding& seeding, int pairs, uint32_t seeded, uint32_t own) {
  for (int pair = 0; pair < pairs; ++pair) {
    seeding.record(true, seeded);
    seeding.record(false, own);
  }
}

TEST(Seeding, BacksOffWhileSeededTriesEndWorseAndRecovers) {
  Seeding seeding;
  play_tries(seeding, 3, 9, 5);
  EXPECT_FALSE(seeding.backs_off());
  play_tries(seeding, 1, 9, 5);
  ASSERT_TRUE(seeding.backs_off());
  Random random(1);
  int allowed = 0;
  for (int draw = 0; draw < 800; ++draw) allowed += seeding.allows(random) ? 1 : 0;
  EXPECT_NEAR(allowed, 100, 30);
  play_tries(seeding, 1, 4, 5);
  EXPECT_FALSE(seeding.backs_off());
}

TEST(Seeding, NeitherTiesNorOneLuckyTryCountAgainstIt) {
  Seeding seeding;
  play_tries(seeding, 20, 5, 5);
  seeding.record(false, 1);
  for (int seeded = 0; seeded < 20; ++seeded) seeding.record(true, 5);
  EXPECT_FALSE(seeding.backs_off());
}

/// Random 3-SAT that has no model, and in which a true variable makes few clauses true.
Formula mostly_negative() {
  Random random(1);
  ClauseList clauses;
  for (const Clause clause : random_ksat(3, 40, 400, random)) clauses.add(clause);
  for (const Clause clause : random_ksat(3, 40, 800, random))
    clauses.add({Lit(clause[0].var(), false), Lit(clause[1].var(), false), clause[2]});
  return {40, std::move(clauses)};
}

uint64_t seeded_tries(const std::string& engine, uint8_t elite_value) {
  Solo solo(engine + ":averaging=true:max-flips=2:max-tries=400", mostly_negative());
  solo.ports().elites = {std::make_shared<const Assignment>(40, elite_value)};
  solo.run(kPlenty);
  return solo.context().counters.seeded_restarts;
}

TEST(Seeding, ASearchLeavesAMisleadingEliteAlone) {
  for (const char* engine : {"hsat", "walksatz:complete=false:depth=0:resolvents=false"})
    EXPECT_LT(2 * seeded_tries(engine, 1), seeded_tries(engine, 0)) << engine;
}

/// 3 follows from 1, and 4 and 5 are equal once 2 is false. The rest has no model.
Formula reducible_by_imports() {
  Random random(1);
  return extended(random_ksat(3, 50, 600, random), [] {
    ClauseList more;
    for (const Clause clause : formula_of({{-1, 3}, {2, 4, -5}})) more.add(clause);
    return more;
  }());
}

TEST(ImportReduction, AWalkerKeepsToWhatImportsFixOrMakeEqual) {
  for (uint64_t seed = 0; seed < 8; ++seed) {
    Solo solo("walksat:max-flips=3", reducible_by_imports(), seed);
    for (const Clause clause : formula_of({{1}, {-2}, {-4, 5}})) solo.ports().imports.add(clause);
    solo.run(20'000'000);
    const Assignment best = solo.task().take_best().value_or(Assignment(50));
    EXPECT_TRUE(best[0] == 1 && best[1] == 0 && best[2] == 1 && best[3] == best[4]) << seed;
  }
}

TEST(ImportReduction, ImportsThatPropagateToAConflictRefute) {
  Solo solo("walksat", reducible_by_imports());
  for (const Clause clause : formula_of({{1}, {-3, 6}, {-3, -6}})) solo.ports().imports.add(clause);
  EXPECT_EQ(solo.run(20'000'000), Outcome::Refuted);
}

TEST(ImportReduction, WalkSatzSharesWhatProbingFindsAtTheRoot) {
  // 41 fails, and 42 and 43 are equal, each only through a clause of three literals.
  const Formula hidden = formula_of({{-41, 44},
                                     {-41, 45},
                                     {-41, -44, -45},
                                     {-42, 46},
                                     {-42, -46, 43},
                                     {-43, 47},
                                     {-43, -47, 42}});
  Random random(1);
  ClauseList clauses;
  for (const Clause clause : hidden) clauses.add(clause);
  for (const Clause clause : random_ksat(5, 40, 1000, random)) clauses.add(clause);
  Solo solo("walksatz:resolvents=false:max-flips=10", Formula(47, std::move(clauses)));
  solo.run(20'000'000);
  std::set<std::vector<int>> shared;
  for (std::vector<int> clause : numbers_of(Formula(47, solo.exported()))) {
    std::ranges::sort(clause);
    shared.insert(clause);
  }
  for (const std::vector<int>& clause : {std::vector{-41}, {-42, 43}, {-43, 42}})
    EXPECT_TRUE(shared.contains(clause)) << clause[0];
}

}  // namespace
}  // namespace posse::testing
