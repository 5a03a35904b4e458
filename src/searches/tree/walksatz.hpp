// WalkSatz (Habet, Li, Devendeville and Vasquez): WalkSAT at the nodes of a shallow Satz tree.
//
// The paper walks at all 15 nodes of the depth-3 tree and then gives up; `complete=false` does
// that, and with `implied=follow` it is the published procedure. Otherwise an engine takes one
// subtree from the shared pool, and alternates between a walk at one of the nodes on the way to it
// and an equal amount of Satz search inside it; more, once the end of the tree is in sight.
#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind walksatz_kind();

}  // namespace posse
