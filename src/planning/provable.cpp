#include "planning/provable.hpp"

namespace posse {

ProvableSlots provable(std::vector<Slot> slots, bool extension) {
  ProvableSlots kept{std::move(slots), {}};
  const auto apply = [&](const std::vector<ProofLimit>& limits, Options& options) {
    for (const ProofLimit& limit : limits) {
      if (!limit.option.empty()) {
        if (options[limit.option] == limit.value) continue;
        options.set(limit.option, limit.value);
      }
      kept.switched_off.insert(limit.loss);
    }
  };
  const auto confine = [&](EngineSpec& engine) {
    apply(engine.kind->abilities.proof_limits, engine.options);
    if (!extension) apply(engine.kind->abilities.extension_limits, engine.options);
  };
  bool lost_search = false;
  for (Slot& slot : kept.slots) {
    const bool was_complete = slot.engine.complete();
    confine(slot.engine);
    lost_search = lost_search || slot.engine.complete() != was_complete;
  }
  if (lost_search) {
    kept.slots.push_back({parse_engine("cdcl"), "stands in under --proof"});
    confine(kept.slots.back().engine);
  }
  return kept;
}

}  // namespace posse
