#include "planning/provable.hpp"

namespace posse {
namespace {

/// Adds `slot` to `kept` as far as its reasoning is logged. False if that costs it its
/// completeness.
bool keep_provable(Slot slot, ProofOwners unclaimed, ProvableSlots& kept) {
  const Abilities& abilities = slot.engine.kind->abilities;
  if (!abilities.logs_proof) {
    kept.switched_off.insert(slot.engine.kind->name);
    return true;
  }
  const bool was_complete = slot.engine.complete();
  Options& options = slot.engine.options;
  for (const auto& [setting, loss] : abilities.under_proof) {
    if (options[setting.option] == setting.value) continue;
    options.set(setting.option, setting.value);
    kept.switched_off.insert(loss);
  }
  const bool as_complete = slot.engine.complete() == was_complete;

  if (const auto& defines = abilities.defines;
      defines && (defines->flag.empty() || options.flag(defines->flag))) {
    const auto owner = static_cast<size_t>(defines->owner);
    if (!unclaimed[owner] || kept.claimed[owner]) {
      // A reserve may never start.
      if (slot.role != Role::Reserve) kept.switched_off.insert(defines->loss);
      if (defines->flag.empty()) return as_complete;
      options.set(defines->flag, false);
    } else {
      kept.claimed.set(owner);
    }
  }
  kept.slots.push_back(std::move(slot));
  return as_complete;
}

}  // namespace

ProvableSlots provable(std::vector<Slot> slots, ProofOwners unclaimed) {
  ProvableSlots kept;
  bool lost_search = false;
  for (Slot& slot : slots) lost_search |= !keep_provable(std::move(slot), unclaimed, kept);
  if (lost_search || kept.slots.empty())
    keep_provable({parse_engine("cdcl"), "stands in under --proof"}, unclaimed, kept);
  return kept;
}

}  // namespace posse
