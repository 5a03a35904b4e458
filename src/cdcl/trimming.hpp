// Finds what a formula does not need before the solver builds its tables for it: pure literals,
// gates whose outputs nothing reads, and whatever becomes so once those are gone. Of a circuit that
// leaves the cone of influence. It is variable elimination where every resolvent is a tautology
// (Järvisalo, Biere and Heule, TACAS 2010), so the rest has exactly the formula's models without
// those variables, and a proof needs no step for it.
#pragma once

#include "cdcl/state/clock.hpp"
#include "cnf/formula.hpp"

namespace posse::cdcl {

struct Trimming {
  struct Removal {
    uint32_t clause;
    /// Its literal of the variable with which it went.
    Lit witness;
  };

  /// In the order in which the clauses went.
  std::vector<Removal> removals;
  /// By clause.
  std::vector<bool> is_removed;
};

/// The result depends on the formula alone, so all ranks are left with the same variables.
Trimming trim(const Formula& formula, Clock& clock);

}  // namespace posse::cdcl
