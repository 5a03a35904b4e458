// The clauses that are open at a node of the Satz tree, after the pure literal rule.
//
// A pure literal does not follow from the formula, so it never goes on the propagator's trail: its
// clauses are only closed here. Its opposite is in no open clause, so no propagation from the
// literals of open clauses can make it false. Every conflict and failed literal is therefore one of
// the whole formula, and may be logged and shared.
#pragma once

#include <algorithm>
#include <array>

#include "dpll/propagator.hpp"

namespace posse {

class NodeClauses {
 public:
  /// How a free literal occurs in the open clauses.
  struct Presence {
    uint32_t clauses = 0;
    uint32_t binaries = 0;
    uint64_t weight = 0;  ///< the sum of `weight_of` their lengths
  };

  /// A clause weighs a fifth of one that is a literal shorter, down to 1.
  static uint32_t weight_of(size_t length) { return kWeights[std::min(length, kLongest)]; }

  NodeClauses(const Propagator& node, Meter& meter);

  /// Starts afresh from the node on the propagator's trail.
  void load();
  /// Takes in the literals that the trail has gained since `load` or the last `update`.
  void update();

  bool empty() const { return open_ == 0; }
  bool is_open(uint32_t clause) const { return length_[clause] > 0; }
  const Presence& presence(Lit lit) const { return presence_[lit]; }
  /// With the trail, they satisfy every clause that is not open. Assigned in this order, they
  /// propagate nothing.
  std::span<const Lit> pure_literals() const { return pure_; }

 private:
  static constexpr size_t kLongest = 7;
  static constexpr std::array<uint32_t, kLongest + 1> kWeights{0, 0, 3125, 625, 125, 25, 5, 1};

  void close_clauses_of(Lit lit);
  void shorten_clauses_of(Lit lit);
  void fix_pure_literals();

  const Propagator& node_;
  Meter& meter_;
  Occurrences occurrences_;
  std::vector<uint32_t> length_;  // by clause: its free literals, or 0 if it is not open
  LitMap<Presence> presence_;
  std::vector<Lit> unopposed_;  // literals whose opposite has left the open clauses
  std::vector<Lit> pure_;
  size_t open_ = 0;
  size_t seen_ = 0;  // of the trail
  Ticks ticks_ = 0;
};

}  // namespace posse
