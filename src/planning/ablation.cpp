#include "planning/ablation.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "posse/error.hpp"

namespace posse {

Ablation::Ablation(const std::string& names) {
  if (names.empty()) return;
  for (const auto& name : split(names, ',')) {
    const auto* const rule = std::ranges::find(kRuleNames, name);
    const auto* const approach = std::ranges::find(kApproaches, name, name_of);
    if (rule != kRuleNames.end()) {
      rules_.set(rule - kRuleNames.begin());
    } else if (approach != kApproaches.end() && *approach != kCdcl) {
      approaches_[*approach] = true;
    } else {
      throw UserError(fmt::format(
          "auto cannot do without '{}'; name an approach other than cdcl, or one of the rules {}",
          name, fmt::join(kRuleNames, ", ")));
    }
  }
}

}  // namespace posse
