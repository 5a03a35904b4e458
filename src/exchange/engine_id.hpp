#pragma once

#include <compare>
#include <cstdint>

namespace posse {

/// An engine's rank, and its place among that rank's engines.
struct EngineId {
  /// The rank of what came from an earlier epoch.
  static constexpr uint32_t kEarlierRun = UINT32_MAX;

  uint32_t rank = 0;
  uint32_t slot = 0;

  auto operator<=>(const EngineId&) const = default;
};

}  // namespace posse
