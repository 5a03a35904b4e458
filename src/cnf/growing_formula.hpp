// A formula that gains clauses between the checks of its models.
#pragma once

#include "cnf/assignment.hpp"

namespace posse {

class GrowingFormula {
 public:
  /// As it is, even with repeated literals.
  void add(Clause clause);
  /// Raises `variables` to at least this many.
  void declare(Var variables) { variables_ = std::max(variables_, variables); }

  Var variables() const { return variables_; }
  const ClauseList& clauses() const { return clauses_; }
  /// Whether some clause has it.
  bool occurs(Lit lit) const { return lit.index() < occurs_.size() && occurs_[lit.index()]; }
  /// Valid until a clause is added.
  Formula view() const { return {variables_, clauses_.literals, clauses_.starts, nullptr}; }

  /// Whether `values` has all variables, and satisfies every clause.
  bool is_model(const Assignment& values);

 private:
  ClauseList clauses_;
  Var variables_ = 0;
  bool has_empty_clause_ = false;
  std::vector<bool> occurs_;
  /// For each clause, the literal that was true at the last check. Most are true again, and their
  /// clauses need not be read.
  std::vector<Lit> witnesses_;
};

}  // namespace posse
