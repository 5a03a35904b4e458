// Switches off rules and approaches of `auto` by name, so that `posse_simulate --without` can
// measure what each gains. docs/internals/auto.md has the results.
#pragma once

#include <bitset>

#include "planning/approaches.hpp"

namespace posse {

/// mix_policy.cpp has their reasons, and those of the last two are in approaches.cpp.
enum class Rule {
  Fading,
  Looseness,
  Glue,
  Progress,
  Distance,
  Stall,
  Opening,
  Lag,
  Fit,
  Rating,
  Urgency,
  Finishing,
  Outlook,
  Simplifier,
  Variety
};

inline constexpr auto kRuleNames = std::to_array<std::string_view>(
    {"fading", "looseness", "glue", "progress", "distance", "stall", "opening", "lag", "fit",
     "rating", "urgency", "finishing", "outlook", "simplifier", "variety"});

class Ablation {
 public:
  Ablation() = default;
  /// `names` has commas between them. CDCL cannot be among them: the floor is its.
  explicit Ablation(const std::string& names);

  bool keeps(Rule rule) const { return !rules_[static_cast<size_t>(rule)]; }
  bool keeps(Approach approach) const { return !approaches_[approach]; }

 private:
  std::bitset<kRuleNames.size()> rules_;
  ByApproach<bool> approaches_;
};

}  // namespace posse
