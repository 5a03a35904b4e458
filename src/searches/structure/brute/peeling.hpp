// Guesses which variables are gates, by taking them off from the outputs downward. A gate that
// nothing reads any more is pure, or is forced and has only tautologies as resolvents (Iser,
// Manthey and Sinz, SAT 2015). Units and the longest clauses count as what is asked of the outputs.
#pragma once

#include "cnf/formula.hpp"
#include "engine/meter.hpp"

namespace posse::brute {

/// By variable: whether it was taken off.
std::vector<uint8_t> peel_gates(const Formula& formula, Meter& meter);

}  // namespace posse::brute
