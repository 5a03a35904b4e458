// Saving and loading the CDCL solver alone.
#include <gtest/gtest.h>

#include <algorithm>

#include "cdcl/solver.hpp"
#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "snapshot/flat_view.hpp"
#include "support/brute_force.hpp"
#include "support/effort.hpp"
#include "support/unpaid.hpp"

namespace posse::testing {
namespace {

constexpr cdcl::Settings kEager{
    .mode_interval = 20, .reduce_interval = 30, .probe_interval = 2, .eliminate_interval = 3};

Formula hard_random(uint64_t seed) {
  Random random(seed);
  return random_ksat(3, 170, 780, random);
}

TEST(Snapshot, LeavesTheSearchAsItWouldHaveBeen) {
  const auto run = [](bool saving) {
    Unpaid host;
    cdcl::Solver solver(kEager, host);
    solver.add(hard_random(1));
    while (solver.solve({}, {.conflicts = 100}) == Status::Unknown) {
      if (saving) solver.save(170);
    }
    return solver.statistics();
  };
  const cdcl::Statistics plain = run(false);
  EXPECT_GT(plain.conflicts, 500U);
  EXPECT_TRUE(plain == run(true));
}

TEST(Snapshot, ComesBackFromTheSolverThatLoadedIt) {
  Unpaid host;
  cdcl::Solver first(kEager, host);
  const Formula formula = pigeons(10, 9);
  first.add(formula);
  ASSERT_EQ(first.solve({}, {.conflicts = 1500}), Status::Unknown);
  const Snapshot saved = first.save(formula.variables());
  EXPECT_FALSE(saved.added.empty() || saved.learned.size() == 0 || saved.removed.size() == 0);
  EXPECT_GT(saved.schedule.eliminations, 0U);

  cdcl::Solver second(kEager, host);
  second.load(saved);
  const Snapshot again = second.save(formula.variables());
  EXPECT_EQ(again.schedule, saved.schedule);
  EXPECT_EQ(again.merits, saved.merits);
  EXPECT_EQ(again.irredundant.size(), saved.irredundant.size());
  EXPECT_EQ(again.removed.size(), saved.removed.size());
  const auto from_the_back = [](const ConstArray<Snapshot::Active>& listed) {
    std::vector<Snapshot::Active> active(listed.begin(), listed.end());
    std::ranges::sort(active, {}, &Snapshot::Active::stamp);
    // Stamps lose their gaps, and added variables may change their numbers.
    for (auto& variable : active) variable.stamp = variable.var = 0;
    return active;
  };
  EXPECT_EQ(from_the_back(again.active), from_the_back(saved.active));
}

TEST(Snapshot, ReusesOnlyTheMemoryOfOneThatIsGone) {
  Unpaid host;
  cdcl::Solver solver({.eliminate = false}, host);
  solver.add(hard_random(1));
  const auto next = [&] {
    solver.solve({}, {.conflicts = 50});
    return solver.save(170);
  };
  const Snapshot held = next();
  const std::vector<Lit> literals(held.learned.literals().begin(), held.learned.literals().end());
  const void* const freed = next().active.begin();
  EXPECT_EQ(next().active.begin(), freed);
  EXPECT_TRUE(std::ranges::equal(held.learned.literals(), literals));
}

TEST(Snapshot, IsTheSameWhenItsFlatViewIsCopiedInPieces) {
  Unpaid host;
  cdcl::Solver solver(kEager, host);
  solver.add(pigeons(10, 9));
  ASSERT_EQ(solver.solve({}, {.conflicts = 1500}), Status::Unknown);
  const Snapshot saved = solver.save(90);
  const FlatView view(saved);
  for (const size_t piece : {7, 4096}) {
    const auto block = std::make_shared<std::vector<char>>(view.bytes());
    for (size_t done = 0; done < view.bytes(); done += piece)
      view.copy(done, std::span(*block).subspan(done, std::min(piece, view.bytes() - done)));
    EXPECT_EQ(snapshot_in({block, block->data()}), saved);
  }
}

struct HurriedLater final : cdcl::Callbacks {
  explicit HurriedLater(Ticks after) : calm(after) {}
  void spend(Ticks ticks) override { spent += ticks; }
  bool is_in_a_hurry() const override { return spent >= calm; }

  Ticks calm;
  Ticks spent = 0;
};

TEST(Snapshot, CanBeMadeSoonInTheMiddleOfASimplification) {
  Random random(1);
  const Formula formula = random_ksat(3, 5000, 23'000, random);
  const auto work = [&](Ticks calm) {
    HurriedLater host(calm);
    cdcl::Solver solver({}, host);
    solver.add(formula);
    solver.simplify(1);
    EXPECT_EQ(solver.save(formula.variables()).flaw(), std::nullopt);
    return host.spent;
  };
  const Ticks whole = work(UINT64_MAX);
  for (const Ticks tenths : {2, 5}) EXPECT_LT(work(whole / 10 * tenths), whole / 10 * (tenths + 1));
}

/// The solver checks all that it derives, wherever its techniques were cut short.
TEST(Snapshot, IsSoundAfterAHurryAtAnyMoment) {
  cdcl::Settings settings = kEager;
  settings.check = true;
  for (uint64_t seed = 0; seed < seeds(20); ++seed) {
    Random random(seed);
    const Formula formula = seed % 2 == 0 ? pigeons(7, 6) : random_ksat(3, 100, 520, random);
    HurriedLater host(random.below(2'000'000));
    cdcl::Solver first(settings, host);
    first.add(formula);
    if (first.solve() != Status::Unknown) continue;
    Unpaid unpaid;
    cdcl::Solver second(settings, unpaid);
    second.load(first.save(formula.variables()));
    EXPECT_EQ(second.solve(), Status::Unsatisfiable) << seed;
  }
}

/// The loaded solver knows the formula only through its snapshot. Assumptions bring removed
/// variables back, so they show whether any model was lost or gained.
TEST(Snapshot, KeepsEveryModelAndNoOther) {
  uint64_t with_removed = 0;
  for (uint64_t seed = 0; seed < seeds(150); ++seed) {
    const Formula formula = small_formula(seed, 10);
    const Var variables = formula.variables();
    Unpaid host;
    cdcl::Solver first({.lucky = false, .eliminate = seed % 3 != 0, .check = true}, host);
    first.add(formula);
    first.simplify(1);
    if (first.solve({}, {.conflicts = 0}) == Status::Unsatisfiable) continue;
    const Snapshot saved = first.save(variables);
    ASSERT_EQ(saved.flaw(), std::nullopt) << seed;
    with_removed += saved.removed.size() == 0 ? 0 : 1;

    const Models models(formula);
    Random random(seed);
    for (int trial = 0; trial < 6; ++trial) {
      cdcl::Solver second({.check = true}, host);
      second.load(saved);
      for (int i = 0; i < 20; ++i) {
        const std::array clause{Lit::from_index(random.below(2 * variables)),
                                Lit::from_index(random.below(2 * variables))};
        if (clause[0].var() != clause[1].var() && models.imply(clause)) second.import(clause, 1);
      }
      Cube cube;
      for (Var var = 0; var < variables; ++var) {
        if (random.below(10) < static_cast<uint32_t>(trial))
          cube.emplace_back(var, random.below(2) == 0);
      }
      const bool satisfiable = second.solve(cube) == Status::Satisfiable;
      ASSERT_EQ(satisfiable, !models.imply(negation(cube))) << seed;
      ASSERT_TRUE(!satisfiable || models.contains(second.model(variables))) << seed;
    }
  }
  EXPECT_GT(with_removed, seeds(150) / 10);
}

}  // namespace
}  // namespace posse::testing
