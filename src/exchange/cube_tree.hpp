#pragma once

#include <array>

#include "cnf/literal.hpp"

namespace posse {

/// Cubes as paths in one decision tree. It turns the refuted cubes into the open ones, and back.
class CubeTree {
 public:
  /// False, and nothing is added, if the tree splits a node on the way by another variable.
  bool add(std::span<const Lit> cube);
  /// The cubes that hold every assignment which the added ones do not.
  std::vector<Cube> complement() const;

 private:
  struct Node {
    bool added = false;
    Var var = 0;
    std::array<uint32_t, 2> children{};  // by value; 0 for none

    bool is_split() const { return children[0] != 0 || children[1] != 0; }
  };

  std::vector<Node> nodes_{1};
};

}  // namespace posse
