#pragma once

#include <optional>

#include "searches/structure/cardinality.hpp"

namespace posse {

/// Weights of at most `largest`, in about the proportions of `weights`, whose sum of the
/// constraints is unsatisfiable. It tries the smallest first, since a proof grows with them.
///
/// The weights are scaled and rounded down, and then rounded up one by one, the largest remainder
/// first. If no literal is in two constraints, one of these roundings is as good as the fractions,
/// so weights of 0 and 1 suffice.
std::optional<std::vector<uint32_t>> small_weights(const Cardinalities& constraints,
                                                   std::span<const uint32_t> weights, Var variables,
                                                   uint32_t largest, Meter& meter);

}  // namespace posse
