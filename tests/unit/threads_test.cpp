// Fibers that change threads, and the state that belongs to a thread or to the process.
#include <gtest/gtest.h>

#include <future>

#include "base/memory.hpp"
#include "engines/structure/automorphisms.hpp"
#include "generate/crafted.hpp"

namespace posse::testing {
namespace {

void resume_on_another_thread(Fiber& fiber) {
  std::async(std::launch::async, [&] { fiber.resume(); }).get();
}

bool is_admitted(size_t bytes) {
  try {
    admit_allocation(bytes);
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }
}

TEST(Threads, AFiberIsHeldToTheMemoryLimitOfTheThreadThatRunsIt) {
  constexpr size_t kBytes = size_t{1} << 40;
  std::vector<bool> admitted;
  admitted.reserve(3);
  Fiber fiber([&] {
    for (int turn = 0; turn < 3; ++turn) {
      if (turn > 0) fiber.pause();
      admitted.push_back(is_admitted(kBytes));
    }
  });
  const MemoryLimit limit{kBytes};
  const AllocationGuard guard(limit);
  fiber.resume();
  resume_on_another_thread(fiber);
  fiber.resume();
  EXPECT_EQ(admitted, (std::vector{false, true, false}));
}

TEST(Threads, AFiberStaysOnItsThreadWhileItIsInsideNauty) {
  const Formula formula = pigeons(6, 5);
  size_t found = 0;
  std::optional<Meter> meter;
  Fiber fiber([&] {
    for_each_symmetry(formula, *meter, UINT32_MAX, [&](const Symmetry& /*symmetry*/) {
      if (++found == 1) fiber.pause();
    });
    fiber.pause();
  });
  meter.emplace(&fiber).grant(UINT32_MAX);
  fiber.resume();
  EXPECT_TRUE(fiber.pinned());
  EXPECT_THROW(resume_on_another_thread(fiber), std::logic_error);
  fiber.resume();
  EXPECT_GT(found, 1U);
  EXPECT_FALSE(fiber.pinned());
  resume_on_another_thread(fiber);
  EXPECT_FALSE(fiber.paused());
}

TEST(Threads, NautyIsFreeAgainAfterMemoryRanOutInsideIt) {
  const Formula formula = pigeons(6, 5);
  Meter meter;
  const std::vector<Symmetry> all = find_symmetries(formula, meter, UINT32_MAX);
  EXPECT_THROW(for_each_symmetry(formula, meter, UINT32_MAX,
                                 [](const Symmetry& /*symmetry*/) { throw std::bad_alloc(); }),
               std::bad_alloc);
  EXPECT_EQ(find_symmetries(formula, meter, UINT32_MAX), all);
}

}  // namespace
}  // namespace posse::testing
