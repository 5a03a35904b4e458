// A directed acyclic circuit, chosen from the gates of a formula. Its nodes have numbers of their
// own, each above those of its inputs, and a Var or Lit here refers to a node. Every model of the
// formula is an evaluation of the circuit, so what holds in the circuit follows from the formula.
#pragma once

#include "cdcl/simplify/gates.hpp"

namespace posse::cdcl {

class Circuit {
 public:
  /// Node 0 is a constant.
  static constexpr Lit kOne{0, true};

  /// Gives each variable at most one gate, and each XOR a direction. A variable is a free input if
  /// it has no gate, or if a cycle has to be cut there.
  Circuit(Database& db, const Gates& gates);

  Var size() const { return nodes_.size(); }
  GateKind kind(Var node) const { return nodes_.all[node].kind; }
  /// None for the constant and the free inputs.
  Clause inputs(Var node) const { return nodes_.inputs(nodes_.all[node]); }
  /// An input may be replaced by an equivalent literal of an earlier node.
  std::span<Lit> inputs(Var node) { return nodes_.inputs(nodes_.all[node]); }
  const std::vector<Var>& free_inputs() const { return free_inputs_; }
  Lit in_formula(Lit lit) const {
    assert(lit.var() != kOne.var());
    return nodes_.all[lit.var()].output.negated_if(!lit.positive());
  }

 private:
  /// The outputs are the formula's literals.
  Gates nodes_;
  std::vector<Var> free_inputs_;
};

}  // namespace posse::cdcl
