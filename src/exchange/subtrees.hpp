// Work stealing among tree searches. News goes up the tree of ranks each round, rank 0 keeps the
// pool, and orders come back down.
//
// An engine that asks for a subtree only when it has none waits out a round. So one that is near
// the end of its subtree is granted a spare, which it can also be told to give back. The size of a
// subtree is judged by the length of its cube alone.
#pragma once

#include <map>
#include <optional>

#include "exchange/cover.hpp"
#include "exchange/engine_id.hpp"

namespace posse {

struct OwnedCube {
  EngineId engine;
  Cube cube;

  bool operator==(const OwnedCube&) const = default;
};

/// A busy engine, and the length of the cube that it could give away.
struct Offer {
  /// The depth if it has nothing to give.
  static constexpr uint32_t kNothing = UINT32_MAX;

  uint32_t depth = 0;
  EngineId engine;

  auto operator<=>(const Offer&) const = default;
};

struct SubtreeNews {
  /// These two are never dropped.
  std::vector<OwnedCube> refuted;
  std::vector<Cube> donated;
  /// These three are said again each round, so a merge may cut them short.
  std::vector<EngineId> hungry;
  std::vector<Offer> offers;
  /// The busy engines that have no spare. The deeper its offer, the sooner one will be hungry.
  std::vector<Offer> spareless;
  /// Under Pace::report_partial_cubes: refuted parts of unfinished subtrees.
  std::vector<Cube> partial_cubes;
  /// Engines that hold a subtree or want one.
  uint32_t searchers = 0;
  /// Their work so far, and the share of the tree that is refuted inside unfinished subtrees.
  uint64_t ticks = 0;
  double partial_cover = 0;

  bool operator==(const SubtreeNews&) const = default;
};

SubtreeNews merge(SubtreeNews first, SubtreeNews second);

struct SubtreeOrders {
  std::vector<OwnedCube> grants;
  /// Each gives away one subtree for each time that it is listed.
  std::vector<EngineId> splits;
  /// Hungry engines that got nothing.
  uint32_t unserved = 0;
  /// See SubtreeInbox.
  double urgency = 1;

  bool operator==(const SubtreeOrders&) const = default;
};

class SubtreePool {
 public:
  /// All outside `open`, which are paths in one decision tree, counts as refuted.
  explicit SubtreePool(const std::vector<Cube>& open = {Cube()});

  SubtreeOrders settle(SubtreeNews news);

  /// The cubes that the last `settle` refuted by joining others, in order.
  const std::vector<Cube>& joins() const { return joins_; }
  /// The engine whose subtree completed the refutation.
  std::optional<EngineId> closer() const { return closer_; }
  uint64_t subtrees_refuted() const { return subtrees_refuted_; }
  const Cover& cover() const { return cover_; }

 private:
  /// Takes in what was refuted and donated.
  void record(SubtreeNews& news);
  Cube take_largest();

  std::multimap<size_t, Cube> open_;  // by length, so that the largest subtrees go first
  Cover cover_;
  std::vector<Cube> joins_;
  uint64_t subtrees_refuted_ = 0;
  std::optional<EngineId> closer_;
};

}  // namespace posse
