#pragma once

#include "base/random.hpp"
#include "cnf/formula.hpp"

namespace posse {

/// A quasigroup with holes: a random Latin square of this `order`, of which `holes` cells are to be
/// filled in again, so it is satisfiable. There is a variable for each hole and each symbol that
/// its row and column still lack. Each hole has exactly one symbol, and each row and column has
/// each missing symbol exactly once.
Formula quasigroup_with_holes(uint32_t order, uint32_t holes, Random& random);

}  // namespace posse
