// Lists the models that differ on Question::projection, in subtrees from the shared pool.
//
// CDCL finds a model under the path, and names decisions on projected variables that pin it down.
// They extend the path, at whose end the model is the only one. Then the search backtracks as any
// tree search does. So no model is found twice, and none is remembered.
#pragma once

#include "engine/kind.hpp"

namespace posse {

EngineKind enumerate_kind();

}  // namespace posse
