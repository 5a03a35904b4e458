// What `auto` learns from, and what it decides. Evidence goes up with each digest, and the mix
// comes down with each bulletin. planning/mix_policy.hpp turns the one into the other.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace posse {

/// A way to search whose engines on all ranks are judged together, and get their time together. It
/// is the number of a row in planning/approaches.hpp.
enum class Approach : uint8_t {};

constexpr size_t kMostApproaches = 16;

/// The items that belong to no approach stay as they were constructed.
template <class T>
struct ByApproach {
  T& operator[](Approach approach) { return items[static_cast<size_t>(approach)]; }
  const T& operator[](Approach approach) const { return items[static_cast<size_t>(approach)]; }
  bool operator==(const ByApproach&) const = default;

  std::array<T, kMostApproaches> items{};
};

/// What the engines of one approach have done so far, on some ranks.
struct Evidence {
  /// Whether its engines have all given up or been stopped.
  bool is_over() const { return stopped > 0 && running == 0; }

  /// Of those that have started: how many are still at work, and how many have stopped.
  uint32_t running = 0;
  uint32_t stopped = 0;
  /// The sum of their ages.
  double seconds = 0;
  /// The fewest clauses that one of their assignments has left false.
  uint32_t falsified = UINT32_MAX;
  /// The highest rating of one that is running, and has a part of its rank.
  double rating = 0;
  /// CDCL's conflicts, and the sum of their glues.
  uint64_t conflicts = 0;
  uint64_t glue_sum = 0;
};

Evidence merge(Evidence first, const Evidence& second);
ByApproach<Evidence> merge(ByApproach<Evidence> first, const ByApproach<Evidence>& second);

/// How the time of all ranks is divided.
struct Mix {
  uint32_t ranks = 1;
  /// They add up to 1.
  ByApproach<double> shares = {};
  /// Whether look-ahead has a part of every rank.
  bool spreads_lookahead = false;
};

}  // namespace posse
