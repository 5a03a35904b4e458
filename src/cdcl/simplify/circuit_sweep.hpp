// SAT sweeping on the recovered circuit (Kuehlmann, ICCAD 2004; Mishchenko, Chatterjee, Jiang and
// Brayton's FRAIGs, 2005). Simulation proposes nodes that are equivalent or constant. They are
// proved from the inputs upward, so each proof is about the little that differs above nodes that
// are merged already. A counterexample refines the proposals. This decides miters of a circuit with
// an optimised form of itself. It only adds units and binary clauses that follow from the formula.
#pragma once

#include "cdcl/simplify/gates.hpp"

namespace posse::cdcl {

/// Returns the number of new equivalences and units. Beyond a linear set-up it takes `base` steps,
/// `per_candidate` more for each node that random patterns cannot tell from another, and some more
/// for each merge.
uint64_t sweep_circuit(Database& db, Gates gates, Steps base, Steps per_candidate, uint64_t seed);

}  // namespace posse::cdcl
