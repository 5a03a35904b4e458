// What a rank may run under a proof.
#pragma once

#include <set>

#include "portfolio/plan.hpp"

namespace posse {

struct ProvableSlots {
  std::vector<Slot> slots;
  /// What they lack, in words for people.
  std::set<std::string_view> switched_off;
};

/// Whether the engine's proof has variables of its own. Those of two such engines would clash.
bool defines_variables(const Slot& slot);

/// Takes out all reasoning that is not logged. If `may_define`, the first engine that defines
/// variables stays, and if `may_factor`, the first `cdcl` may add variables. The rank is never left
/// idle.
ProvableSlots provable(std::vector<Slot> slots, bool may_define, bool may_factor);

}  // namespace posse
