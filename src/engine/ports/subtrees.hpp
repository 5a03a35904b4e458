// An engine's ends of the shared pool of subtrees. A subtree is named by its cube: the decisions
// that lead to it.
#pragma once

#include <cassert>
#include <optional>
#include <utility>

#include "cnf/literal.hpp"
#include "engine/meter.hpp"

namespace posse {

/// What the rank may ask of a tree search while it is paused.
class SubtreeHolder {
 public:
  virtual ~SubtreeHolder() = default;

  /// The length of the cube that `split` would donate, if there is one.
  virtual std::optional<size_t> split_depth() const = 0;
  /// Donates the largest unexplored part of its subtree, if there is one.
  virtual void split() = 0;
  /// Gives all of its subtree back. It must not search afterwards. In a list of models this is
  /// exact at any pause: the refuted cubes hold all that it has listed, and the donated ones all
  /// else. If those cubes are too many, it throws std::bad_alloc and has changed nothing.
  virtual void surrender() = 0;
  /// The share of the whole tree that it has refuted inside the subtree in hand.
  virtual double partial_cover() const = 0;
  /// The largest of those refuted parts.
  virtual std::vector<Cube> refuted_in_hand() const = 0;
};

struct Grant {
  Cube cube;
  /// The engines that asked in the same round and got nothing.
  uint32_t others_waiting = 0;
};

/// What the pool has sent to one engine.
struct SubtreeInbox {
  std::optional<Grant> grant;
  /// Above 1 when all searchers together are on course to finish the tree soon, below when not.
  double urgency = 1;
};

/// What one engine has for the pool.
struct SubtreeOutbox {
  /// Set for as long as the engine has a tree search.
  SubtreeHolder* holder = nullptr;
  /// Whether the engine has ever asked for a subtree.
  bool joined = false;
  /// Whether it has none, and whether it can then do nothing else.
  bool asking = false;
  bool idle = false;
  /// Every part of a granted subtree leaves through one of these two. In a list of models, one
  /// whose models have all been listed goes with the refuted.
  std::vector<Cube> refuted;
  std::vector<Cube> donated;
  /// Work spent inside subtrees.
  Ticks ticks = 0;
  /// The first subtrees that it has searched, for the report.
  std::vector<Cube> taken;
};

/// To the engine.
class SubtreesIn {
 public:
  explicit SubtreesIn(SubtreeInbox& inbox) : inbox_(inbox) {}

  std::optional<Grant> take() { return std::exchange(inbox_.grant, std::nullopt); }
  double urgency() const { return inbox_.urgency; }

 private:
  SubtreeInbox& inbox_;
};

/// From the engine.
class SubtreesOut {
 public:
  explicit SubtreesOut(SubtreeOutbox& outbox) : outbox_(outbox) {}

  /// Null when the tree search ends.
  void set_holder(SubtreeHolder* holder) { outbox_.holder = holder; }
  void set_asking(bool asking) {
    outbox_.joined = true;
    outbox_.asking = asking;
  }
  /// Pauses the engine, which gets no more time until a subtree is granted.
  void wait(Meter& meter) {
    assert(outbox_.asking);
    outbox_.idle = true;
    meter.pause();
    outbox_.idle = false;
  }

  void refute(Cube cube) { outbox_.refuted.push_back(std::move(cube)); }
  void donate(Cube cube) { outbox_.donated.push_back(std::move(cube)); }
  void count_work(Ticks ticks) { outbox_.ticks += ticks; }
  void list_as_taken(const Cube& cube) {
    constexpr size_t kMostListed = 1000;
    if (outbox_.taken.size() < kMostListed) outbox_.taken.push_back(cube);
  }

 private:
  SubtreeOutbox& outbox_;
};

}  // namespace posse
