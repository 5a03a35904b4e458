#pragma once

#include <functional>

#include "runtime/observer.hpp"

namespace posse {

/// How the next epoch is to differ. If it can in neither way, this one goes on.
struct EpochChange {
  /// Whether its formula is what the CDCL engine of Progress::cdcl has made of this one's. A
  /// run that lists models or counts falsifications keeps its formula nonetheless.
  bool simplifies = false;
  /// From 1 to all. Unless it is set, as many as before.
  std::optional<uint32_t> ranks = {};
};

/// Asked on rank 0 after each round of the `epoch`, with the progress in that alone. If it reads no
/// clock, a deterministic run stays so.
using EpochPolicy =
    std::function<std::optional<EpochChange>(const EpochStart& epoch, const Progress& progress)>;

/// Simplifies whenever CDCL has the share `gain` fewer variables than the epoch began with.
inline EpochPolicy simplifying_policy(double gain) {
  return [gain](const EpochStart& epoch, const Progress& progress) -> std::optional<EpochChange> {
    // Every engine is set up anew, which must stay a small part of the time.
    constexpr double kSetupsPerEpoch = 20;
    const bool pays = progress.work_seconds >= kSetupsPerEpoch * setup_seconds(epoch.literals);
    const bool is_smaller = progress.cdcl && static_cast<double>(progress.cdcl->variables) <
                                                 (1 - gain) * epoch.variables;
    // Then the last try had no memory for a snapshot.
    const bool is_futile = epoch.reason == EpochStart::Reason::Unchanged;
    if (!pays || !is_smaller || is_futile) return std::nullopt;
    return EpochChange{.simplifies = true};
  };
}

/// Where one engine simplifies for all (see `has_simplifier`): whether the others should now move
/// to its formula.
bool is_time_to_follow(const EpochStart& epoch, const Progress& progress, bool proving);

}  // namespace posse
