#pragma once

#include "planning/spec.hpp"
#include "planning/time_policy.hpp"

namespace posse {

/// In the order in which they get memory.
enum class Role {
  Main,
  Guest,    ///< starts with a small share
  Reserve,  ///< starts only if the mix comes to give it time on this rank
};

/// A place in the plan: one engine on one rank.
struct Slot {
  EngineSpec engine;
  /// Why it is there, in words for people.
  std::string reason;
  TimeShare time = {};
  Role role = Role::Main;
  /// Whether it begins anew when it has used up its tries.
  bool repeats = false;
};

}  // namespace posse
