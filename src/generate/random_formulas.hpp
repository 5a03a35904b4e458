#pragma once

#include "base/random.hpp"
#include "cnf/formula.hpp"

namespace posse {

/// Which random clauses are drawn again.
enum class Rejection {
  None,
  AllPositive,      ///< so that all-false is a model
  FalseUnderPlant,  ///< those that a hidden random assignment leaves false
};

/// Each clause has one of `lengths`, all equally likely, distinct variables and random signs.
Formula random_formula(std::span<const uint32_t> lengths, Var variables, uint64_t clauses,
                       Rejection rejection, Random& random);

/// The fixed-length clause model.
inline Formula random_ksat(uint32_t k, Var variables, uint64_t clauses, Random& random) {
  return random_formula({&k, 1}, variables, clauses, Rejection::None, random);
}

/// A quasigroup with holes: a random Latin square of this `order`, of which `holes` cells are to be
/// filled in again, so it is satisfiable. There is a variable for each hole and each symbol that
/// its row and column still lack. Each hole has exactly one symbol, and each row and column has
/// each missing symbol exactly once.
Formula quasigroup_with_holes(uint32_t order, uint32_t holes, Random& random);

/// The same formula with variables renamed, signs flipped, and clauses and literals reordered.
/// `followed` are renamed alike.
Formula shuffled(const Formula& formula, Random& random, std::span<Var> followed = {});

}  // namespace posse
