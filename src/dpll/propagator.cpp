#include "dpll/propagator.hpp"

#include <algorithm>
#include <cassert>

namespace posse {

Propagator::Propagator(const Formula& formula)
    : formula_(formula),
      binaries_(implications_of(formula.variables(), formula)),
      occurrences_(occurrences_of(formula, 3)),
      value_(formula.variables()),
      ticks_(20 * formula.literals().size()) {
  not_false_.reserve(formula.size());
  for (const Clause clause : formula) not_false_.push_back(static_cast<uint32_t>(clause.size()));
  for (const Clause clause : formula) {
    refuted_ = refuted_ || clause.empty() || (clause.size() == 1 && !assign(clause[0]));
  }
}

bool Propagator::is_satisfied(Clause clause) const {
  return std::ranges::any_of(clause, [&](Lit lit) { return is_true(lit); });
}

bool Propagator::enqueue(Lit lit) {
  if (!is_free(lit)) return is_true(lit);
  assert(is_free(~lit));
  value_[lit] = kTrue;
  value_[~lit] = kFalse;
  trail_.push_back(lit);
  return true;
}

bool Propagator::assign(Lit lit) {
  assert(propagated_ == trail_.size());
  shortened_.clear();
  bool consistent = enqueue(lit);
  while (consistent && propagated_ < trail_.size()) consistent = propagate(trail_[propagated_++]);
  return consistent;
}

bool Propagator::propagate(Lit lit) {
  assert(is_true(lit));
  ticks_ += 70 + 3 * binaries_[lit].size() + 11 * occurrences_[~lit].size();
  bool consistent = true;
  for (const Lit implied : binaries_[lit]) consistent &= enqueue(implied);
  for (const uint32_t index : occurrences_[~lit]) {
    assert(not_false_[index] > 0);
    if (--not_false_[index] > 1) {
      shortened_.push_back(index);
      continue;
    }
    const Clause clause = formula_[index];
    const auto last = std::ranges::find_if(clause, [&](Lit other) { return !is_false(other); });
    consistent &= last != clause.end() && enqueue(*last);
  }
  return consistent;
}

void Propagator::undo(size_t size) {
  assert(size <= trail_.size());
  for (; trail_.size() > size; trail_.pop_back()) {
    const Lit lit = trail_.back();
    assert(is_true(lit) && is_false(~lit));
    value_[lit] = value_[~lit] = kFree;
    if (trail_.size() > propagated_) continue;
    for (const uint32_t index : occurrences_[~lit]) ++not_false_[index];
  }
  propagated_ = std::min(propagated_, size);
}

void Propagator::residual(ClauseList& clauses) {
  clauses.clear();
  for (const Clause clause : formula_) {
    if (is_satisfied(clause)) continue;
    for (const Lit lit : clause) {
      if (is_free(lit)) clauses.literals.push_back(lit);
    }
    clauses.close();
    assert(clauses[clauses.size() - 1].size() >= 2);
  }
  ticks_ += 6 * size_t{formula_.size()} + 5 * clauses.literals.size();
}

Assignment Propagator::values() const {
  Assignment values(formula_.variables());
  for (const Lit lit : trail_) make_true(values, lit);
  return values;
}

}  // namespace posse
