#include "cnf/growing_formula.hpp"

#include <algorithm>

namespace posse {

void GrowingFormula::add(Clause clause) {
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

bool GrowingFormula::is_model(const Assignment& values) {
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

}  // namespace posse
