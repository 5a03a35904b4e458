// A plain DPLL search on bit masks, which shares no code with the solver or the proof checker.
#pragma once

#include "cnf/assignment.hpp"
#include "posse/status.hpp"

namespace posse::cdcl::tester {

class Oracle {
 public:
  void add(Clause clause);
  /// Unknown after `most_nodes` nodes.
  Status solve(std::span<const Lit> assumptions, uint64_t most_nodes);
  /// After Satisfiable: sets the variables that the model needs, and leaves the others.
  void write_model(Assignment& values) const;

 private:
  using Bits = __uint128_t;
  /// A set of literals.
  struct Masks {
    Bits positive = 0;
    Bits negative = 0;
  };

  static Masks masks_of(std::span<const Lit> literals);
  /// The clauses from `first` on are those not yet satisfied.
  Status search(Masks assigned, size_t first);
  /// Appends what is left of the clauses from `first` on. False on a conflict.
  bool reduce(Masks& assigned, size_t first);

  /// The formula, and during a search what is left of it at each depth.
  std::vector<Masks> clauses_;
  Masks model_;
  uint64_t nodes_left_ = 0;
};

}  // namespace posse::cdcl::tester
