// Clausal sweeping (Biere, Fazekas, Fleury and Froleyks, FMCAD 2024). A small solver gets the
// clauses around one variable. Literals that are true in all the models it finds are candidates for
// units, and literals that always agree are candidates for equivalences. Each candidate is either
// proved or refuted by a further model. What holds in a window holds in the formula.
#pragma once

#include "cdcl/simplify/division.hpp"

namespace posse::cdcl {

struct SweepResult {
  uint64_t visited = 0;
  /// Units and equivalences. The latter are added as binary clauses.
  uint64_t found = 0;
  /// Whether every variable has now had its turn.
  bool finished_pass = false;
};

/// Windows grow with the number of finished `passes`.
SweepResult sweep(Database& db, const Division& division, uint32_t passes, const Budget& budget);

}  // namespace posse::cdcl
