#pragma once

#include <optional>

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
  /// Gives all of its subtree back. It must not search afterwards.
  virtual void surrender() = 0;
  /// The share of the whole tree that it has refuted inside the subtree in hand.
  virtual double partial_cover() const = 0;
  /// The largest of those refuted parts.
  virtual std::vector<Cube> refuted_in_hand() const = 0;
};

/// An engine's end of the shared pool of subtrees.
struct SubtreePort {
  void grant(Cube cube, uint32_t unserved) {
    hungry = false;
    granted = std::move(cube);
    others_waiting = unserved;
  }

  /// Set for as long as the engine has a tree search.
  SubtreeHolder* holder = nullptr;
  /// Whether the engine has asked for a subtree, and has not been shed.
  bool joined = false;
  /// Set by the engine while it has no subtree to search.
  bool hungry = false;
  /// The pool's reply, and how many other engines went without.
  std::optional<Cube> granted;
  uint32_t others_waiting = 0;
  /// Every part of a granted subtree leaves through one of these two.
  std::vector<Cube> refuted;
  std::vector<Cube> donated;
  /// Work spent inside subtrees.
  Ticks ticks = 0;
  /// Above 1 when all searchers together are on course to finish the tree soon, below when not.
  double urgency = 1;
  /// For the report.
  std::vector<Cube> taken;
};

}  // namespace posse
