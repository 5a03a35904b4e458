// Static symmetry breaking (Crawford et al.; Aloul et al.): of the assignments that a symmetry
// maps to each other, only the lexicographically least is allowed. CDCL searches the rest.
//
// These clauses keep a model but are not consequences, so the engine exports nothing. It may
// import, since a consequence of the input holds in every model that is left. That is so after
// preprocessing too: each model then extends to the input's, by variables that are in no symmetry.
#pragma once

#include "engine/engine.hpp"

namespace posse {

EngineKind symmetry_kind();

}  // namespace posse
