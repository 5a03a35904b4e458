#pragma once

#include "planning/host_plan.hpp"

namespace posse {

/// Adds a line for each engine of `rank` and one for its reserves, or one that says that it sleeps.
void add_plan_lines(uint32_t rank, const std::vector<Slot>& slots, std::vector<std::string>& lines);

/// The plan for people: its explanation, then the lines of each rank. Those of `host` are as its
/// memory allows.
std::vector<std::string> plan_lines(const Plan& plan, uint32_t ranks, const HostPlan& host);

}  // namespace posse
