// Forward subsumption and strengthening (Eén and Biere, SAT 2005). Clauses are taken from the
// shortest up, and each is compared with those before it, which are listed under one literal only
// (Zhang, SAT 2005). A clause that holds another goes. One that holds another but for one sign
// loses that literal. The formula keeps its models.
#pragma once

#include "cdcl/state/database.hpp"
#include "cdcl/state/tiers.hpp"

namespace posse::cdcl {

/// It uses the watch lists for its own entries, so `collect_all` must follow before propagation.
void subsume(Database& db, Tiers tiers, const Budget& budget);

}  // namespace posse::cdcl
