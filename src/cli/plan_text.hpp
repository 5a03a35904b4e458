#pragma once

#include "planning/plan.hpp"

namespace posse {

/// Adds a line for each engine of `rank` and one for its reserves, or one that says that it sleeps.
void add_plan_lines(uint32_t rank, const std::vector<Slot>& slots, std::vector<std::string>& lines);

}  // namespace posse
