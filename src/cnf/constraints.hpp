// XOR and cardinality constraints, as an input states them beside its clauses.
#pragma once

#include <optional>
#include <string>

#include "cnf/assignment.hpp"

namespace posse {

/// Constraints of the form "at least `least[i]` of `literals[i]` are true". A literal counts as
/// often as it is listed.
struct Cardinalities {
  ClauseList literals;
  std::vector<uint32_t> least;
};

struct Constraints {
  size_t size() const { return parities.size() + cardinalities.least.size(); }
  bool empty() const { return size() == 0; }
  /// Whether the encoding has added `var` for an XOR, or for a cardinality constraint.
  bool is_link(Var var) const { return var >= first_link && var < first_counter; }
  bool is_counter(Var var) const { return var >= first_counter; }

  /// Of each, an odd number of literals are true.
  ClauseList parities;
  Cardinalities cardinalities;
  /// Set by `encode`.
  Var first_link = UINT32_MAX;
  Var first_counter = UINT32_MAX;
};

/// Adds clauses that say what the constraints say, with new variables from `variables` on. That
/// count is raised. Proofs and checkpoints refer to these clauses, so they must never change.
void encode(Constraints& constraints, Var& variables, ClauseList& clauses);

/// Which constraint does not hold, if one does not. A variable may have no true literal.
std::optional<std::string> find_constraint_fault(const Constraints& constraints,
                                                 const LitMap<uint8_t>& is_true);
std::optional<std::string> find_constraint_fault(const Constraints& constraints,
                                                 const Assignment& values);

}  // namespace posse
