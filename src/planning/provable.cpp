#include "planning/provable.hpp"

namespace posse {

ProvableSlots provable(std::vector<Slot> slots) {
  ProvableSlots kept{std::move(slots), {}};
  bool lost_search = false;
  for (Slot& slot : kept.slots) {
    EngineSpec& engine = slot.engine;
    const bool was_complete = engine.complete();
    for (const ProofLimit& limit : engine.kind->abilities.proof_limits) {
      if (!limit.option.empty()) {
        if (engine.options[limit.option] == limit.value) continue;
        engine.options.set(limit.option, limit.value);
      }
      kept.switched_off.insert(limit.loss);
    }
    lost_search = lost_search || engine.complete() != was_complete;
  }
  if (lost_search) kept.slots.push_back({parse_engine("cdcl"), "stands in under --proof"});
  return kept;
}

}  // namespace posse
