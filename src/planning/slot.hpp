#pragma once

#include "planning/spec.hpp"
#include "planning/time_policy.hpp"

namespace posse {

/// A place in the plan: one engine on one rank.
struct Slot {
  EngineSpec engine;
  /// Why it is there, in words for people.
  std::string reason;
  TimeShare time = {};
};

}  // namespace posse
