#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind dp_kind();
EngineKind lookahead_kind();
EngineKind satz_kind();
EngineKind walksatz_kind();

}  // namespace posse
