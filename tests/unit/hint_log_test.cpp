#include <gtest/gtest.h>

#include "base/random.hpp"
#include "proof/hint_log.hpp"

namespace posse::testing {
namespace {

using HintChain = std::vector<uint64_t>;

/// Runs of neighbours among so many `clauses`. One of them has the hash 0, as an empty table has.
HintChain chain_among(uint32_t clauses, size_t length, Random& random) {
  HintChain chain;
  for (uint64_t clause = 0; chain.size() < length;) {
    clause = random.chance(0.2) ? random.below(clauses) : (clause + 1) % clauses;
    chain.push_back(scramble(clause));
  }
  return chain;
}

TEST(HintLog, GivesBackAnyChainsFromTheLastToTheFirst) {
  for (const uint32_t clauses : {3U, 5000U, 1U << 30}) {
    Random random(clauses);
    HintLog log("");
    std::vector<HintChain> chains;
    for (uint32_t number = 0; number < 3000; ++number) {
      chains.push_back(chain_among(clauses, number % 500 == 250 ? 600'000 : number % 401, random));
      ASSERT_EQ(log.add(chains.back()), number);
    }
    HintChain read;
    for (auto number = static_cast<uint32_t>(chains.size()); number-- > 0;) {
      // Whole blocks are left out too.
      if (number > 900 && number < 2900 && clauses > 5000) continue;
      if (number % 7 == 3) continue;
      log.read(number, read);
      ASSERT_TRUE(read == chains[number]) << clauses << " " << number;
    }
    EXPECT_EQ(log.fault(), "");
  }
}

TEST(HintLog, TakesLittleRoomForClausesThatComeAgain) {
  Random random(1);
  HintLog log("");
  for (int i = 0; i < 2000; ++i) log.add(chain_among(2000, 100, random));
  EXPECT_LT(log.bytes(), 2000U * 100 * 3 / 2);
}

TEST(HintLog, WidensItsTableForManyClauses) {
  Random random(1);
  HintLog log("");
  for (int i = 0; i < 4000; ++i) log.add(chain_among(200'000, 1000, random));
  EXPECT_LT(log.bytes(), 4000U * 1000 * 8 / 3);
}

TEST(HintLog, TellsOfAFolderThatItCannotUse) {
  Random random(1);
  HintLog log("/nonexistent");
  const HintChain chain = chain_among(1U << 30, 400'000, random);
  const uint32_t first = log.add(chain);
  log.add(chain);
  EXPECT_NE(log.fault().find("cannot keep the proof log"), std::string::npos);
  HintChain read{1};
  log.read(first, read);
  EXPECT_TRUE(read.empty());
}

}  // namespace
}  // namespace posse::testing
