// Small formulas with symmetries.
#pragma once

#include "base/random.hpp"
#include "cnf/formula.hpp"

namespace posse::testing {

/// Random clauses on 6 to 20 `variables`, closed under swaps of rows, of rows and columns, of the
/// points of a graph, or under arbitrary maps that may negate. Names and signs are then shuffled.
/// Whole orbits of clauses are added until no model is left, and if it is to be `satisfiable` the
/// last is taken back. So a wrong cut is likely to lose all models.
Formula symmetric_formula(Var variables, bool satisfiable, Random& random);

}  // namespace posse::testing
