// CH-SAT's incremental counts, against counting afresh.
#include "searches/learning/guide.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "generate/random_formulas.hpp"
#include "support/solo.hpp"

namespace posse::testing {
namespace {

/// A Guide, and what it should say.
class Recount {
 public:
  Recount(const Formula& input, Random& random)
      : input_clauses_(input.size()),
        guide_(clauses_, input, random_assignment(input.variables(), random), ClauseTies::Random) {
    for (const Clause clause : input) add(clause);
  }

  Guide& guide() { return guide_; }
  void add(Clause clause) {
    clauses_.add(clause);
    guide_.attach(clauses_.size() - 1);
  }

  /// Checks the costs, and all that the guide knows of `var`.
  void check(Var var, Random& random) {
    const Lit flip(var, guide_.values()[var] == 0);
    std::vector<uint32_t> falsified;
    std::vector<uint32_t> made;
    std::vector<uint32_t> broken;
    Assignment flipped = guide_.values();
    make_true(flipped, flip);
    for (uint32_t i = 0; i < clauses_.size(); ++i) {
      const bool before = satisfies(guide_.values(), clauses_[i]);
      if (!before) falsified.push_back(i);
      if (before != satisfies(flipped, clauses_[i])) (before ? broken : made).push_back(i);
    }
    ASSERT_EQ(guide_.cost(), falsified.size());
    ASSERT_EQ(guide_.falsified_input(),
              std::ranges::lower_bound(falsified, input_clauses_) - falsified.begin());
    ASSERT_EQ(guide_.gain(flip), std::ssize(made) - std::ssize(broken));
    ASSERT_EQ(resting_on(flip), made);
    ASSERT_EQ(resting_on(~flip), broken);
    if (falsified.empty()) return;
    ASSERT_EQ(std::ranges::count(falsified, guide_.choose_clause(ClauseRule::Random, random)), 1);
  }

 private:
  std::vector<uint32_t> resting_on(Lit lit) {
    std::vector<uint32_t> offered;
    guide_.find_resting_on(lit, [&](uint32_t index) {
      offered.push_back(index);
      return false;
    });
    return offered;
  }

  uint32_t input_clauses_;
  ClauseList clauses_;
  Guide guide_;
};

TEST(Guide, CountsAgreeWithRecountingAsNogoodsArrive) {
  constexpr Var kVariables = 20;
  // The sparse input is listed and the dense one packed. The last nogoods need a further digit.
  for (const uint32_t input_clauses : {25U, 100U}) {
    Random random(1);
    Recount recount(random_ksat(3, kVariables, input_clauses, random), random);
    for (uint32_t i = 0; i < 600; ++i) {
      const Formula drawn = random_ksat(1 + random.below(i < 550 ? 6 : 18), kVariables, 1, random);
      std::vector nogood(drawn[0].begin(), drawn[0].end());
      if (i % 10 == 0) nogood.push_back(nogood[0]);
      const Var var = nogood[0].var();
      ASSERT_NO_FATAL_FAILURE(recount.check(var, random)) << i;
      recount.add(nogood);
      ASSERT_NO_FATAL_FAILURE(recount.check(var, random)) << i;
      recount.guide().adopt(Lit(random.below(kVariables), random.coin()));
      ASSERT_NO_FATAL_FAILURE(recount.check(var, random)) << i;
      recount.guide().adopt(Lit(random.below(kVariables), random.coin()));
    }
  }
}

TEST(Guide, CountsAgreeWhenAVariableIsInManyBlocks) {
  constexpr Var kVariables = 30;
  Random random(1);
  Recount recount(Formula(kVariables, ClauseList()), random);
  for (const Clause nogood : random_ksat(5, kVariables, 35 * BitBlock::kBits, random))
    recount.add(nogood);
  for (Var var = 0; var < kVariables; ++var) {
    recount.guide().adopt(Lit(random.below(kVariables), random.coin()));
    ASSERT_NO_FATAL_FAILURE(recount.check(var, random)) << var;
  }
}

TEST(Guide, CountsOfLongNogoodsCarryUpAndBackDown) {
  constexpr Var kVariables = 140;
  Random random(1);
  Recount recount(Formula(kVariables, ClauseList()), random);
  // Prefixes of one sign, so that one sweep takes some counts up and others down, through them all.
  for (Var length = 2; length <= kVariables; length += 2) {
    std::vector<Lit> nogood;
    for (Var var = 0; var < length; ++var) nogood.emplace_back(var, length % 4 == 0);
    recount.add(nogood);
  }
  for (const bool value : {true, false, true}) {
    for (Var var = 0; var < kVariables; ++var) {
      ASSERT_NO_FATAL_FAILURE(recount.check(var, random)) << var;
      recount.guide().adopt(Lit(var, value));
    }
  }
}

TEST(FalseClauses, TheNewestOfTheShortestIsTheLastToHaveBecomeFalse) {
  constexpr uint32_t kInput = 8;
  Random random(1);
  ClauseList clauses;
  FalseClauses falsified(clauses, kInput, ClauseTies::Newest);
  for (uint32_t i = 0; i < 2 * kInput; ++i) {
    clauses.add(random_ksat(2 + i % 2, 5, 1, random)[0]);
    falsified.grow();
  }
  std::vector<uint32_t> newest_first;
  for (int step = 0; step < 2000; ++step) {
    const uint32_t toggled = random.below(clauses.size());
    if (std::erase(newest_first, toggled) > 0) {
      falsified.erase(toggled);
    } else {
      falsified.insert(toggled);
      newest_first.insert(newest_first.begin(), toggled);
    }
    if (newest_first.empty()) continue;
    const auto by_length = [&](uint32_t i) { return std::pair(clauses[i].size(), i < kInput); };
    const auto by_origin = [&](uint32_t i) { return std::pair(i < kInput, clauses[i].size()); };
    ASSERT_EQ(falsified.choose(ClauseRule::Shortest, random),
              *std::ranges::min_element(newest_first, {}, by_length));
    ASSERT_EQ(falsified.choose(ClauseRule::ShortestAdded, random),
              *std::ranges::min_element(newest_first, {}, by_origin));
  }
}

/// Variable 0 is a candidate in every false clause, and is seldom chosen.
TEST(ChSat, AVariableInEveryClauseDoesNotMakeTheWorkQuadratic) {
  const auto work = [](Var size) {
    ClauseList clauses;
    for (Var var = 1; var < size; var += 4) {
      clauses.add({Lit(0, true), Lit(var, true), Lit(var + 1, true)});
      clauses.add({Lit(0, false), Lit(var + 2, true), Lit(var + 3, true)});
    }
    const Formula formula(size + 1, clauses);
    Ticks most = 0;
    for (uint64_t seed = 0; seed < 8; ++seed) {
      Solo solo("chsat", formula, seed);
      EXPECT_EQ(solo.run(kPlenty), Outcome::Model);
      most = std::max(most, solo.context().meter.spent());
    }
    return most;
  };
  EXPECT_LT(work(16'000), 10 * work(2000));
}

}  // namespace
}  // namespace posse::testing
