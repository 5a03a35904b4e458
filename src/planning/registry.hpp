#pragma once

#include "engine/kind.hpp"

namespace posse {

/// Every engine that a portfolio may have.
const std::vector<EngineKind>& engine_kinds();

/// One of those, or `enumerate`. Throws a UserError that lists the names of those.
const EngineKind& engine_named(std::string_view name);

}  // namespace posse
