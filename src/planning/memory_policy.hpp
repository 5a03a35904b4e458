// Which engines the ranks of one host run when not all fit, and how its memory is divided. This is
// a pure function of numbers, so every rank of the host comes to the same result.
//
// With equal parts of too little memory, all ranks would run short together and none could finish.
// So some ranks get enough for their engines, and the others run what fits in the rest, or nothing.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace posse {

/// What one engine of the plan asks for.
struct Demand {
  uint64_t bytes = 0;
  bool complete = false;
  /// Guests get memory only after the main engines.
  bool guest = false;
  /// A guest that may never start gets it last.
  bool reserve = false;
};

struct HostDemands {
  /// For each rank, in the order of its slots.
  std::vector<std::vector<Demand>> ranks;
  /// The host's memory, and what the shared copy of the formula and the snapshot takes of it.
  uint64_t bytes = 0;
  uint64_t formula_bytes = 0;
  /// What a rank takes without any engine.
  uint64_t idle_bytes = 0;
  /// The most that one rank may have.
  uint64_t cap_bytes = UINT64_MAX;
  /// What a light engine takes, if ranks that are left with none may run one.
  std::optional<uint64_t> light_bytes = {};
};

struct Allotment {
  /// For each of the rank's demands, whether that engine runs.
  std::vector<bool> runs;
  bool runs_light = false;
  /// The rank's part of the host's memory.
  uint64_t bytes = 0;
};

/// One for each rank; nothing if equal parts serve as well. The parts add up to no more than the
/// host's memory. Some engine always runs, and a complete one if any fits.
std::optional<std::vector<Allotment>> allot_memory(const HostDemands& host);

}  // namespace posse
