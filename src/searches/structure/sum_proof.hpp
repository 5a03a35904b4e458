// DRAT for a sum of parities.
//
// The clauses of a partial sum are too many to write, so a variable stands for it: the root of a
// binary tree whose leaves are the formula's variables, and in which a node with two children in
// the sum is a new variable, defined as their XOR. Adding a variable to the sum redefines the nodes
// above it. So the proof grows with the summands' variables, times a logarithm.
#pragma once

#include <optional>

#include "proof/log.hpp"
#include "searches/structure/parity.hpp"

namespace posse {

class SumProof {
 public:
  /// `variables` is the number of the input's.
  SumProof(ProofLog& log, Var variables, Meter& meter)
      : log_(log), meter_(meter), variables_(variables), nodes_(2 * size_t{variables}) {}

  /// Afterwards the sum's clauses follow by unit propagation, as each summand's must before.
  /// The sum must have two variables at most.
  void prove(std::span<const Parity> parities, std::span<const uint32_t> summands);

 private:
  /// The variable that equals the sum of a subtree's leaves; nothing if there are none.
  using Node = std::optional<Var>;

  /// Adds `var` to the sum, and logs that the old root and the new one differ by it.
  void toggle(Var var);
  Var define(Var first, Var second);
  /// The clauses which say that `sum` is the XOR of the other two, until the next call. Each
  /// begins with `sum`.
  const ClauseList& xor_clauses(Var sum, Var first, Var second);
  /// Logs `clause`, which follows by unit propagation in each case of the variables `cases`.
  void derive(Clause clause, std::span<const Var> cases);
  void derive_lemma(std::span<const Var> cases);
  size_t leaf(Var var) const { return nodes_.size() / 2 + var; }

  ProofLog& log_;
  Meter& meter_;
  Var variables_;
  std::vector<Node> nodes_;  // the root is at 1, and the children of i at 2i and 2i + 1
  std::vector<Lit> lemma_;
  ClauseList clauses_;
  ClauseList spent_;  // needed until the current summand is added
};

}  // namespace posse
