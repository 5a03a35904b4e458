#pragma once

#include "planning/slot.hpp"

namespace posse {

/// With fewer ranks than this, ranks take turns among these many engines: all five kinds.
constexpr uint64_t kFewestClassicSlots = 8;

/// An entry of the `classic` portfolio. Each 16 entries hold eight WalkSatz, four WalkSAT, two
/// CH-SAT, an HSAT and a TWSAT.
Slot classic_slot(uint64_t index);

}  // namespace posse
