// Bounds on floats for loops that must become vector code.
//
// Floats that are not negative are ordered like their bits, and the negative ones come before them.
// Comparing bits spares the compiler the rules for NaN, under which it would branch.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace posse {

inline int32_t float_bits(float x) { return std::bit_cast<int32_t>(x); }
inline float bits_float(int32_t bits) { return std::bit_cast<float>(bits); }

/// All ones if `x` has a minus sign, else 0.
inline int32_t sign_mask(float x) { return float_bits(x) >> 31; }

/// `bound` must not be negative.
inline float at_least(float x, float bound) {
  return bits_float(std::max(float_bits(x), float_bits(bound)));
}
inline float at_most(float x, float bound) {
  return bits_float(std::min(float_bits(x), float_bits(bound)));
}

}  // namespace posse
