// The `auto` portfolio. Every rank has a seat for each search, and the mix decides which of them
// run. Beside them sit guests with a few percent of the time: the searches of `classic`.
#pragma once

#include "planning/prior.hpp"
#include "planning/slot.hpp"

namespace posse {

std::vector<std::string> explain_auto(const Features& features, const Prior& prior);
std::vector<Slot> auto_slots(const Features& features, const Prior& prior, uint32_t rank,
                             bool has_simplifier = false);

}  // namespace posse
