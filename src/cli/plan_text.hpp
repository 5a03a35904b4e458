#pragma once

#include "planning/plan.hpp"

namespace posse {

/// The plan for people: its explanation, then a line for each engine.
std::vector<std::string> plan_lines(const Plan& plan, uint32_t ranks);

}  // namespace posse
