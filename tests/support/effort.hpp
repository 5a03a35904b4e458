#pragma once

#include <cstdint>
#include <cstdlib>

namespace posse::testing {

/// How many seeds a test tries. The sanitizers are several times slower, so they get a part, and so
/// does tests/quick.
inline uint64_t seeds(uint64_t usual) {
#ifdef __SANITIZE_ADDRESS__
  return usual / 5;
#else
  return std::getenv("POSSE_QUICK") != nullptr ? usual / 5 : usual;
#endif
}

}  // namespace posse::testing
