// Congruence closure (Biere, Fazekas, Fleury and Froleyks, SAT 2024): two gates that compute the
// same function of equivalent inputs have equivalent outputs. Each merge or unit rewrites the gates
// that read its variable, which may make them equal in turn, so two copies of a circuit collapse in
// about linear time, however hard they are for resolution by search. It only adds units and binary
// clauses that follow from the formula.
#pragma once

#include "cdcl/simplify/gates.hpp"

namespace posse::cdcl {

/// Returns the number of new equivalences and units. Beyond one look at each gate it takes
/// `steps`, and some more for each that it finds.
uint64_t close_under_congruence(Database& db, Gates gates, Steps steps);

}  // namespace posse::cdcl
