#pragma once

#include "cdcl/search/heuristics.hpp"

namespace posse::cdcl {

/// Adds a redundant clause at any decision level, and undoes no more of the trail than the clause
/// contradicts. It is in the proof, as the solver's own copy if `logged`. It is not empty, and has
/// no literal with a root value.
void attach_import(Database& db, Heuristics& heuristics, std::vector<Lit>& clause, uint32_t glue,
                   bool logged);

}  // namespace posse::cdcl
