#include "searches/local/score_state.hpp"

#include <algorithm>
#include <cassert>

namespace posse {

ScoreState::ScoreState(const Formula& formula, int32_t weight)
    : formula_(formula),
      occurrences_(occurrences_of(formula)),
      clauses_(formula.size()),
      weights_(formula.size(), weight),
      scores_(formula.variables()),
      falsified_(formula.size()),
      alone_(occurrences_.longest() + 1),
      paired_(alone_.size()) {}

void ScoreState::start(const Assignment& values) {
  assert(values.size() == formula_.variables());
  values_ = values;
  std::ranges::fill(scores_, 0);
  falsified_.clear();
  for (uint32_t i = 0; i < formula_.size(); ++i) {
    ClauseState clause;
    for (const Lit lit : formula_[i]) {
      const uint32_t is_true = holds(values_, lit) ? 1 : 0;
      clause.count += is_true;
      clause.critical ^= lit.var() * is_true;
    }
    clauses_[i] = clause;
    const uint32_t is_critical = clause.count == 1 ? 1 : 0;
    scores_[size_t{clause.critical} * is_critical] -=
        weights_[i] * static_cast<int32_t>(is_critical);
    if (clause.count > 0) continue;
    falsified_.insert(i);
    for (const Lit lit : formula_[i]) scores_[lit.var()] += weights_[i];
  }
}

int32_t ScoreState::score_bound() const {
  int32_t bound = 0;
  for (uint32_t i = 0; i < 2 * formula_.variables(); ++i) {
    int32_t sum = 0;
    for (const uint32_t clause : occurrences_[Lit::from_index(i)]) sum += weights_[clause];
    bound = std::max(bound, sum);
  }
  return bound;
}

}  // namespace posse
