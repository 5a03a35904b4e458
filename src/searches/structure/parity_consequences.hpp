#pragma once

#include <optional>

#include "engine/context.hpp"
#include "searches/structure/parity.hpp"

namespace posse {

/// The units and equivalences that Gaussian elimination finds within `budget`, as clauses; nothing
/// if the parities contradict each other. Under a proof it returns only what it has proved,
/// and that defines new variables only with `extension`.
std::optional<ClauseList> short_consequences(std::span<const Parity> parities, Context& context,
                                             Ticks budget, bool extension = true);

}  // namespace posse
