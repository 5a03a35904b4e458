// What a rank may run under a proof.
#pragma once

#include <set>

#include "planning/slot.hpp"

namespace posse {

/// Reasoning that Posse cannot write as a proof.
struct ProofLimit {
  std::string_view engine;
  /// What is lost, in words for people.
  std::string_view loss;
  /// The option that a proof forces to `value`. If there is none, the engine keeps to the limit by
  /// itself whenever it has a log.
  std::string_view option = {};
  OptionValue value = {};
};

/// All of them. docs/trust.md explains each under the same words.
std::span<const ProofLimit> proof_limits();

struct ProvableSlots {
  std::vector<Slot> slots;
  /// What they lack, in words for people.
  std::set<std::string_view> switched_off;
};

/// Applies the limits. If that costs an engine its completeness, a `cdcl` stands in.
ProvableSlots provable(std::vector<Slot> slots);

}  // namespace posse
