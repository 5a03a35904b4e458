// The `auto` portfolio. Each rank has one or two main engines that suit the formula, and guests
// with a few percent of its time. A guest that makes progress is given more; a complete engine
// never falls below a floor.
#pragma once

#include "planning/features.hpp"
#include "planning/slot.hpp"
#include "posse/status.hpp"

namespace posse {

std::vector<std::string> explain_auto(const Features& features, Status expected);
std::vector<Slot> auto_slots(const Features& features, Status expected, uint32_t rank,
                             uint32_t ranks);

}  // namespace posse
