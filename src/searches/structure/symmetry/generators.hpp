#pragma once

#include <functional>

#include "engine/meter.hpp"
#include "searches/structure/symmetry/clause_set.hpp"
#include "searches/structure/symmetry/permutation.hpp"

namespace posse::symmetry {

/// Gives `take` symmetries of `clauses`, enough to map each literal to all others that it finds to
/// be in its orbit. They need not generate the whole group. Each of the variables must occur.
/// It stops when the meter reaches `deadline`.
void find_generators(Var variables, const ClauseSet& clauses, Meter& meter, Ticks deadline,
                     const std::function<void(Permutation)>& take);

}  // namespace posse::symmetry
