#include "planning/approaches.hpp"

#include <fmt/format.h>

namespace posse {

std::string cdcl_variant(const Placement& place) {
  constexpr std::array kVariants{"mode=focused",
                                 "mode=stable",
                                 "mode=focused:phase=false",
                                 "scatter=true",
                                 "mode=stable:phase=false:scatter=true",
                                 "mode=focused",
                                 "mode=stable:scatter=true",
                                 "mode=focused:scatter=true"};
  constexpr uint64_t kMostPromptlySimplified = 300'000;
  if (place.ranks == 1) return "";
  // Engines that simplify alike eliminate the same variables, and can use each other's clauses.
  // On a large formula that takes seconds, so one rank in four searches at once.
  const bool at_once = place.rank % 4 == 0 && place.literals > kMostPromptlySimplified;
  return fmt::format(":{}:simplify={}:parts={}:part={}", kVariants[place.rank % kVariants.size()],
                     at_once ? 0 : 1, place.ranks, place.rank + 1);
}

/// A try reads the formula several times before it finds anything.
std::string symmetry_variant(const Placement& place) {
  constexpr uint64_t kLiteralsPerSecond = 300'000;
  return ":budget=" + std::to_string(1 + place.literals / kLiteralsPerSecond);
}

}  // namespace posse
