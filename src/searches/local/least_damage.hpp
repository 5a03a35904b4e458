#pragma once

#include <algorithm>

#include "cnf/literal.hpp"

namespace posse {

/// A literal of a clause with the fewest breaks.
struct LeastDamage {
  Lit lit;
  uint32_t breaks;
};

/// Ties are broken by `bits`, without a branch: each literal draws a lot below its break count.
template <size_t kWidth, class State>
LeastDamage least_damage(std::span<const Lit, kWidth> clause, const State& state, uint32_t bits) {
  uint64_t least = UINT64_MAX;
  uint32_t chosen = 0;
  for (const Lit lit : clause) {
    bits = bits * 0x915f77f5 + 0x34636463;
    const uint64_t key = (uint64_t{state.breaks(lit.var())} << 32) | bits;
    const uint32_t better = key < least ? UINT32_MAX : 0;
    chosen ^= (chosen ^ lit.index()) & better;
    least = std::min(least, key);
  }
  return {Lit::from_index(chosen), static_cast<uint32_t>(least >> 32)};
}

}  // namespace posse
