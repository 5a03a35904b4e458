#pragma once

#include <functional>

#include "cnf/formula.hpp"
#include "engine/meter.hpp"

namespace posse {

/// A permutation of the literals that maps the formula to itself: the variables that it moves,
/// ascending, each with the image of its positive literal.
using Symmetry = std::vector<std::pair<Var, Lit>>;

/// Generators of the formula's symmetries, by nauty: as many as it finds within `budget`.
/// They leave alone the variables that occur nowhere. Throws std::bad_alloc if nauty runs out of
/// memory.
std::vector<Symmetry> find_symmetries(const Formula& formula, Meter& meter, Ticks budget);

/// The same one at a time, and on all variables. If `take` throws, the search ends and the
/// exception is passed on.
void for_each_symmetry(const Formula& formula, Meter& meter, Ticks budget,
                       const std::function<void(Symmetry)>& take);

}  // namespace posse
