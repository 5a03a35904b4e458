#pragma once

#include <optional>

#include "cnf/assignment.hpp"
#include "exchange/engine_id.hpp"

namespace posse {

/// A good assignment, bit-packed.
struct Elite {
  EngineId origin;
  uint32_t falsified = 0;  ///< clauses of the input
  Var variables = 0;
  std::vector<uint64_t> bits;

  static Elite pack(EngineId origin, uint32_t falsified, const Assignment& values);
  Assignment unpack() const;
  bool operator==(const Elite&) const = default;
};

constexpr size_t kMostElites = 4;

/// Replaces `best` by `other` if that leaves fewer clauses false.
inline void keep_better(std::optional<Elite>& best, const std::optional<Elite>& other) {
  if (other && (!best || other->falsified < best->falsified)) best = other;
}

uint64_t hamming_distance(const Elite& first, const Elite& second);

/// The best few of both, best first, no two of one engine and none close to a better one.
/// Among equals those of `newer` come first, so that the pool moves along plateaus.
std::vector<Elite> merge(std::vector<Elite> older, std::vector<Elite> newer);

}  // namespace posse
