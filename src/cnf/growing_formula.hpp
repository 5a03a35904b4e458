// A formula that gains clauses between the checks of its models.
#pragma once

#include <algorithm>

#include "cnf/assignment.hpp"

namespace posse {

class GrowingFormula {
 public:
  /// As it is, even with repeated literals.
  void add(Clause clause) {
    for (const Lit lit : clause) {
      if (lit.index() >= occurs_.size()) occurs_.resize(size_t{lit.index()} + 1);
      occurs_[lit.index()] = true;
    }
    try {
      witnesses_.push_back(clause.empty() ? Lit() : clause[0]);
      clauses_.add(clause);
    } catch (const std::bad_alloc&) {
      // What is left of it would become part of the next clause.
      clauses_.literals.resize(clauses_.starts.back());
      witnesses_.resize(clauses_.size());
      throw;
    }
    for (const Lit lit : clause) declare(lit.var() + 1);
    has_empty_clause_ = has_empty_clause_ || clause.empty();
  }

  /// Raises `variables` to at least this many.
  void declare(Var variables) { variables_ = std::max(variables_, variables); }

  Var variables() const { return variables_; }
  const ClauseList& clauses() const { return clauses_; }
  /// Whether some clause has it.
  bool occurs(Lit lit) const { return lit.index() < occurs_.size() && occurs_[lit.index()]; }
  /// Valid until a clause is added.
  Formula view() const { return {variables_, clauses_.literals, clauses_.starts, nullptr}; }

  /// Whether `values` has all variables, and satisfies every clause.
  bool is_model(const Assignment& values) {
    if (has_empty_clause_ || values.size() != variables_) return false;
    const auto is_true = [&](Lit lit) { return holds(values, lit); };
    for (size_t i = 0; i < witnesses_.size(); ++i) {
      if (is_true(witnesses_[i])) continue;
      const Clause clause = clauses_[i];
      const auto witness = std::ranges::find_if(clause, is_true);
      if (witness == clause.end()) return false;
      witnesses_[i] = *witness;
    }
    return true;
  }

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
