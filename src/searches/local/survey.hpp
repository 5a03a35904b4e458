// Survey propagation, for large random formulas near the threshold. A try fixes variables by their
// surveys until these turn trivial, and hands the rest to probSAT. A failed try proves nothing, and
// the next one backtracks more.
#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind survey_kind();

}  // namespace posse
