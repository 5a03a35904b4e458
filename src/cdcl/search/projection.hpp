// Which decisions pin down a model's values of some variables. Whoever lists models flips these one
// by one, from the last, and so needs no clause that blocks a model (Gebser, Kaufmann and Schaub,
// CPAIOR 2009).
#pragma once

#include "cdcl/search/heuristics.hpp"

namespace posse::cdcl {

/// The trail is a model, and its first `assumed` levels are those of assumptions. Returns literals
/// of that model, in ids, whose variables are `projected`, and which with the assumptions imply its
/// values of all such variables. Afterwards they are the decisions of the next levels.
std::vector<Lit> pinning_decisions(Database& db, Heuristics& heuristics,
                                   const std::vector<uint8_t>& projected, uint32_t assumed);

}  // namespace posse::cdcl
