#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind cdcl_kind();
EngineKind chsat_kind();
EngineKind enumerate_kind();

}  // namespace posse
