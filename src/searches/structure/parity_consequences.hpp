#pragma once

#include <optional>

#include "searches/structure/allowance.hpp"
#include "searches/structure/parity.hpp"

namespace posse {

/// The units and equivalences that Gaussian elimination finds within the allowance, as clauses;
/// nothing if the parities contradict each other. Under a proof it returns only what it has proved,
/// and that defines new variables only with `extension`.
std::optional<ClauseList> short_consequences(std::span<const Parity> parities, Context& context,
                                             Allowance& allowance, bool extension = true);

}  // namespace posse
