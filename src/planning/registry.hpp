#pragma once

#include "engine/kind.hpp"

namespace posse {

/// Every engine.
const std::vector<EngineKind>& engine_kinds();

/// Throws a UserError that lists the names.
const EngineKind& engine_named(std::string_view name);

}  // namespace posse
