// What a rank may run under a proof.
#pragma once

#include <bitset>
#include <set>

#include "planning/slot.hpp"

namespace posse {

/// A set of ProofVariables::Owner.
using ProofOwners = std::bitset<ProofVariables::kOwners>;

struct ProvableSlots {
  std::vector<Slot> slots;
  /// The owners whose variables one of them defines.
  ProofOwners claimed;
  /// What they lack, in words for people.
  std::set<std::string_view> switched_off;
};

/// Takes out all reasoning that is not logged. For each of the `unclaimed` owners, the first engine
/// that wants to may define variables. The rank is never left idle.
ProvableSlots provable(std::vector<Slot> slots, ProofOwners unclaimed);

}  // namespace posse
