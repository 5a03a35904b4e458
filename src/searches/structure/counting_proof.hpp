// DRAT for a contradictory sum of cardinality constraints, by way of pigeons and holes.
//
// A constraint is taken as often as its weight says. A clause is a pigeon, which needs one of its
// literals. Any other constraint allows only m of its literals to be false, and is m holes for
// them. Each literal is then paired with an opposite one of another constraint, as far as there are
// any. One of a pair is false, and so:
//
// - between a clause and holes, the pigeon may use those holes;
// - between two sets of holes, a further pigeon must use one of them;
// - between two clauses, a further hole serves either pigeon, but not both;
// - a clause's literal without a partner is a hole for that pigeon alone.
//
// The pigeons outnumber the holes by just as much as the sum demands more than it can have.
#pragma once

#include "proof/log.hpp"
#include "searches/structure/cardinality.hpp"

namespace posse {

/// Refutes the constraints, as recover_cardinalities gave them, by weights whose sum is
/// unsatisfiable. Afterwards the empty clause follows by unit propagation. If that would take more
/// than `most_lemmas` it logs nothing, and returns false.
bool prove_sum(const Cardinalities& constraints, std::span<const uint32_t> weights, Var variables,
               uint64_t most_lemmas, ProofLog& log, Meter& meter);

}  // namespace posse
