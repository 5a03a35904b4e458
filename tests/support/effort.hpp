#pragma once

#include <cstdint>

namespace posse::testing {

/// How many seeds a test tries. The sanitizers are several times slower, so they get a part.
constexpr uint64_t seeds(uint64_t usual) {
#ifdef __SANITIZE_ADDRESS__
  return usual / 5;
#else
  return usual;
#endif
}

}  // namespace posse::testing
