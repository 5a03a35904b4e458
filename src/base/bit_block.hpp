// 256 bits that the compiler handles as one vector.
//
// Functions marked POSSE_VECTORIZED are compiled for AVX2 and for any x86-64, and the loader picks
// one. Both compute the same, so a search does not depend on the CPU.
#pragma once

#include <cstdint>

#if defined(__x86_64__)
#define POSSE_VECTORIZED __attribute__((target_clones("avx2", "default")))
#else
#define POSSE_VECTORIZED
#endif

namespace posse {

struct alignas(32) BitBlock {
  static constexpr unsigned kWords = 4;
  static constexpr unsigned kBits = 256;
  using Words = uint64_t __attribute__((vector_size(32)));

  void set(unsigned bit) { words[bit / 64] |= uint64_t{1} << (bit % 64); }
  bool test(unsigned bit) const { return (words[bit / 64] >> (bit % 64) & 1) != 0; }

  Words words{};
};

}  // namespace posse
