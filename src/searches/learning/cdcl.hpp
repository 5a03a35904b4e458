// The engine `cdcl`: the CDCL solver on the whole formula, or on subtrees from the shared pool.
#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind cdcl_kind();

}  // namespace posse
