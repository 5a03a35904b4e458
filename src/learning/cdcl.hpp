// Conflict-driven clause learning by CaDiCaL, as a member of the exchange.
//
// The library takes clauses only between calls to `solve`, and keeps them for good. So imports
// come under a budget and at intervals of a twentieth of the time so far, and their sum grows like
// the logarithm of the run time.
//
// With `cubes=true` it conquers subtrees from the shared pool instead: look-ahead splits each one
// that CaDiCaL does not finish within a number of conflicts.
#pragma once

#include "engine/engine.hpp"

namespace posse {

/// Searches `context.formula` with `additions`, which need only preserve satisfiability. If there
/// are any, what is learned no longer follows from the input, and nothing is exported.
std::unique_ptr<Engine> make_cdcl(Context& context, const ClauseList& additions);

/// The options that make_cdcl reads.
OptionTable cdcl_options();

EngineKind cdcl_kind();

}  // namespace posse
