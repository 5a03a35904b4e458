#pragma once

namespace posse {

/// Starts to load `address` into the cache.
inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  // GCC removes calls to a function that does nothing but prefetch.
  asm volatile("");
}

}  // namespace posse
