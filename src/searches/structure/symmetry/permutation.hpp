#pragma once

#include <algorithm>

#include "cnf/literal.hpp"

namespace posse::symmetry {

/// A permutation of the literals that respects negation: the variables that it moves, ascending,
/// each with the image of its positive literal. A *symmetry* is one that maps a formula to itself.
using Permutation = std::vector<std::pair<Var, Lit>>;

inline Lit mapped_by(const Permutation& permutation, Lit lit) {
  const auto move = std::ranges::lower_bound(permutation, std::pair(lit.var(), Lit()));
  if (move == permutation.end() || move->first != lit.var()) return lit;
  return move->second.negated_if(!lit.positive());
}

/// First `inner`, then `outer`.
inline Permutation composed(const Permutation& outer, const Permutation& inner) {
  Permutation result;
  for (const auto& [var, image] : inner) {
    if (const Lit lit = mapped_by(outer, image); lit != Lit(var, true))
      result.emplace_back(var, lit);
  }
  for (const auto& [var, image] : outer) {
    if (mapped_by(inner, Lit(var, true)) == Lit(var, true)) result.emplace_back(var, image);
  }
  std::ranges::sort(result);
  return result;
}

/// Does to the images under `renaming` what `permutation` does to the literals themselves. It moves
/// as many variables, so a swap of two rows becomes a swap of two others.
inline Permutation conjugated(const Permutation& renaming, const Permutation& permutation) {
  Permutation result;
  result.reserve(permutation.size());
  for (const auto& [var, image] : permutation) {
    const Lit from = mapped_by(renaming, Lit(var, true));
    result.emplace_back(from.var(), mapped_by(renaming, image).negated_if(!from.positive()));
  }
  std::ranges::sort(result);
  return result;
}

}  // namespace posse::symmetry
