#pragma once

#include <set>

#include "cnf/literal.hpp"

namespace posse {

/// The refuted part of the search space. Two refuted cubes that differ only in the sign of their
/// last literal refute the cube without it; the formula is refuted when the empty cube is.
///
/// This alone decides UNSAT from subtrees. It does not depend on who owned which, so a fault in
/// that bookkeeping could delay the answer but never make it wrong.
class Cover {
 public:
  /// Returns the shortest cube that is refuted by it and its siblings.
  const Cube& add(Cube cube);

  /// Whether `cube` or one that it begins with is refuted.
  bool contains(const Cube& cube) const;
  bool complete() const { return refuted_.contains({}); }
  /// The share of the tree, halving at each decision, that is refuted.
  double fraction() const;
  const std::set<Cube>& cubes() const { return refuted_; }

 private:
  std::set<Cube> refuted_;
};

}  // namespace posse
