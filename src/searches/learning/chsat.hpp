// CH-SAT (Hao and Tétart, Figure 1): weak-commitment search. It extends a consistent partial
// assignment PS by a variable from a clause that a complete assignment I leaves false. At a dead
// end it adds the negation of PS, less its forced variables, as a nogood, and abandons PS.
//
// Each nogood differs from every clause that is kept, so the search is complete as long as the
// bound on nogoods grows. The published nogoods are too long to help other engines; `propagate`
// and `shorten` make them short.
#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind chsat_kind();

}  // namespace posse
