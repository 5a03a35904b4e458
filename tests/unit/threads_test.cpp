// The state that belongs to a thread or to the process.
#include <gtest/gtest.h>

#include <future>

#include "base/memory.hpp"

namespace posse::testing {
namespace {

bool is_admitted(size_t bytes) {
  try {
    admit_allocation(bytes);
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }
}

TEST(Threads, AGuardHoldsItsOwnThreadAlone) {
  constexpr size_t kBytes = size_t{1} << 40;
  const MemoryLimit limit{kBytes};
  const AllocationGuard guard(limit);
  EXPECT_FALSE(is_admitted(kBytes));
  EXPECT_TRUE(std::async(std::launch::async, is_admitted, kBytes).get());
}

}  // namespace
}  // namespace posse::testing
