// Static symmetry breaking (Crawford et al.; Aloul et al.): of the assignments that a symmetry
// maps to each other, only the lexicographically least is allowed. CDCL searches the rest.
//
// These clauses keep a model but are not consequences, so the engine exports nothing. It may
// import, since a consequence of the input holds in every model that is left. After preprocessing,
// a model that is left may need repair before it satisfies the imports. The repair must not break
// the added clauses, so a symmetry that moves a variable of `Context::repaired` is not used.
//
// Under a proof it adds the clauses of orbit_cuts.hpp instead, and imports nothing.
#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind symmetry_kind();

}  // namespace posse
