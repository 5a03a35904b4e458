#include "portfolio/provable.hpp"

#include <utility>

namespace posse {

bool defines_variables(const Slot& slot) { return slot.engine.kind->name == "xor"; }

ProvableSlots provable(std::vector<Slot> slots, bool may_define, bool may_factor) {
  ProvableSlots result;
  bool lost_search = false;
  for (Slot& slot : slots) {
    const EngineKind& kind = *slot.engine.kind;
    Options& options = slot.engine.options;
    if (defines_variables(slot)) {
      if (options.flag("complete")) {
        options.set("complete", false);
        result.switched_off.insert("xor's own CDCL");
        lost_search = true;
      }
      if (!std::exchange(may_define, false)) {
        result.switched_off.insert("each xor but the first");
        continue;
      }
    } else if (kind.family == Family::Structure) {
      result.switched_off.insert(kind.name);
      continue;
    } else if (kind.name == "dp" && options.choice("model-splitting") != "off") {
      options.set("model-splitting", std::string("off"));
      result.switched_off.insert("model-splitting");
    }
    result.slots.push_back(std::move(slot));
  }
  if (lost_search || result.slots.empty())
    result.slots.push_back({parse_engine("cdcl"), "stands in under --proof"});
  for (Slot& slot : result.slots) {
    Options& options = slot.engine.options;
    if (slot.engine.kind->name != "cdcl" || !options.flag("factor")) continue;
    if (std::exchange(may_factor, false)) continue;
    options.set("factor", false);
    result.switched_off.insert("cdcl's factor beyond the first on rank 0");
  }
  return result;
}

}  // namespace posse
