// An ordered formula as gates of two inputs. Here a Var is a node, and each gate comes after its
// inputs.
#pragma once

#include "cnf/assignment.hpp"
#include "searches/structure/brute/ordering.hpp"

namespace posse::brute {

struct Gates {
  /// Node 0 is a constant, and node i + 1 is input i of the ordering.
  static constexpr Lit kTrue{0, true};
  static constexpr size_t kMostInputs = 64;

  struct Node {
    /// Bit i: whether it depends on input i.
    uint64_t support = 0;
    bool is_xor = false;
    Lit first = kTrue;
    Lit second = kTrue;
  };

  Gates(const Formula& formula, const Ordering& ordering, Meter& meter);

  bool is_gate(Var node) const { return node > inputs; }
  Lit add_and(Lit first, Lit second);
  Lit add_xor(Lit first, Lit second);

  size_t inputs;
  std::vector<Node> nodes;
  /// The values of the inputs extend to a model just if they make all of these true.
  std::vector<Lit> constraints;
};

/// Gives the ordering's gates their values, from those that its inputs have in `values`.
void evaluate(const Formula& formula, const Ordering& ordering, Assignment& values);

}  // namespace posse::brute
