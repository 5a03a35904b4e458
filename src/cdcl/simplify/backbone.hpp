// Failed literals over the binary clauses (Froleyks, Yu and Biere, FMCAD 2023). If a literal
// implies both values of a variable, then the last literal through which both implications pass is
// false in every model. Probes are stacked without backtracking: what an earlier probe has made
// true cannot fail, so one round reads each binary clause about once.
#pragma once

#include "cdcl/simplify/division.hpp"

namespace posse::cdcl {

void find_backbone(Database& db, const Division& division, const Budget& budget);

}  // namespace posse::cdcl
