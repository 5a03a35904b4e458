// The engine `lookahead`: a tree search with the look-ahead of dpll/lookahead.hpp.
#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind lookahead_kind();

}  // namespace posse
