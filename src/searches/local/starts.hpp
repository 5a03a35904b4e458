// The assignments that tries begin from: GenSAT's `initial`.
#pragma once

#include <string_view>

#include "cnf/assignment.hpp"

namespace posse {

/// Gives the start of each try, which are counted from 0.
using Start = Assignment (*)(const Formula& formula, uint64_t try_index, Random& random);

std::vector<std::string_view> start_names();
Start start_named(std::string_view name);

/// Gent and Walsh's `vstart`: successive tries differ as much as they can, and on 2^M variables
/// they cycle through every assignment.
Assignment vstart(Var variables, uint64_t try_index);

}  // namespace posse
