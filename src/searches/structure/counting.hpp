// Refutation by counting. Pigeonhole-like formulas have no solution even in fractions, so by
// Farkas' lemma some weighted sum of their cardinality constraints is plainly false.
//
// The weights are found numerically: at the point that violates the constraints least, they are
// the violations. Only a sum that has been checked in exact integers refutes the formula.
// Under a proof the weights are first rounded to small ones, and counting_proof.hpp logs their sum.
#pragma once

#include "engine/kind.hpp"
#include "searches/structure/cardinality.hpp"

namespace posse {

/// Whether no assignment satisfies the sum of the constraints, each multiplied by its weight.
/// Weights are below 2^24.
bool sum_is_unsatisfiable(const Cardinalities& constraints, std::span<const uint32_t> weights,
                          Var variables);

EngineKind counting_kind();

}  // namespace posse
