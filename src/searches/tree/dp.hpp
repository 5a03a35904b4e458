// The Davis-Putnam procedure of SUN (Mazure, Saïs and Grégoire): unit propagation, and a choice
// of branching rules.
//
// Model splitting: if the assignments made since an ancestor node satisfy every open clause that
// they touch, the node's clauses are a subset of the ancestor's. Should the node fail, so does
// the ancestor, and the other sides of the decisions between them need no search.
#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind dp_kind();

}  // namespace posse
