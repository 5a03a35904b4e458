#pragma once

#include "cnf/constraints.hpp"
#include "cnf/formula.hpp"
#include "engine/meter.hpp"

namespace posse {

/// Merges clauses into the cardinality constraints that they spell out: if every k of some n
/// literals are a clause, at least n - k + 1 of them are true. For k = 2 that is at-most-one of
/// their opposites. Clauses that are part of no such set, or not reached by `deadline`, stay as
/// they are. Every constraint follows from the formula.
Cardinalities recover_cardinalities(const Formula& formula, Meter& meter, Ticks deadline);

/// Whether no assignment satisfies the sum of the constraints, each multiplied by its weight.
/// Weights are below 2^24.
bool sum_is_unsatisfiable(const Cardinalities& constraints, std::span<const uint32_t> weights,
                          Var variables);

}  // namespace posse
