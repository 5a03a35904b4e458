// What a rank may run under a proof.
#pragma once

#include <set>

#include "planning/slot.hpp"

namespace posse {

struct ProvableSlots {
  std::vector<Slot> slots;
  /// What they lack, in words for people.
  std::set<std::string_view> switched_off;
};

/// Applies each engine's proof limits, and without `extension` its extension limits. If that costs
/// one its completeness, a `cdcl` stands in.
ProvableSlots provable(std::vector<Slot> slots, bool extension);

}  // namespace posse
