// The state under GenSAT, Novelty and clause weighting. A variable's score is the weight of the
// clauses that its flip would satisfy, less the weight of those that it would falsify.
#pragma once

#include <algorithm>
#include <cassert>

#include "cnf/assignment.hpp"
#include "cnf/occurrences.hpp"
#include "engine/meter.hpp"
#include "flip/index_set.hpp"

namespace posse {

class ScoreState {
 public:
  explicit ScoreState(const Formula& formula, int32_t weight = 1)
      : formula_(formula),
        occurrences_(occurrences_of(formula)),
        clauses_(formula.size()),
        weights_(formula.size(), weight),
        scores_(formula.variables()),
        falsified_(formula.size()),
        alone_(occurrences_.longest() + 1),
        paired_(alone_.size()) {}

  /// Keeps the weights.
  void start(const Assignment& values) {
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

  /// Calls `changed(var)` after each change to a score, and returns the work done.
  template <class Changed>
  Ticks flip(Var var, const Changed& changed) {
    const Lit lit(var, values_[var] == 0);
    make_true(values_, lit);
    const int32_t score = scores_[var];
    Ticks ticks = 100 + shift<+1>(lit, changed);
    ticks += shift<-1>(~lit, changed);
    scores_[var] = -score;
    changed(var);
    return ticks;
  }

  template <class Changed>
  void add_weight(uint32_t index, int32_t amount, const Changed& changed) {
    ClauseState& clause = clauses_[index];
    weights_[index] += amount;
    assert(weights_[index] >= 0);
    assert((clause.count == 0) == falsified_.contains(index));
    if (clause.count == 1) {
      scores_[clause.critical] -= amount;
      changed(clause.critical);
    } else if (clause.count == 0) {
      for (const Lit lit : formula_[index]) {
        scores_[lit.var()] += amount;
        changed(lit.var());
      }
    }
  }

  const Formula& formula() const { return formula_; }
  const Occurrences& occurrences() const { return occurrences_; }
  const Assignment& values() const { return values_; }
  const IndexSet& falsified() const { return falsified_; }
  int32_t score(Var var) const { return scores_[var]; }
  int32_t weight(uint32_t clause) const { return weights_[clause]; }
  bool satisfied(uint32_t clause) const { return clauses_[clause].count > 0; }

  /// No score exceeds this in magnitude while the weights stay as they are.
  int32_t score_bound() const {
    int32_t bound = 0;
    for (uint32_t i = 0; i < 2 * formula_.variables(); ++i) {
      int32_t sum = 0;
      for (const uint32_t clause : occurrences_[Lit::from_index(i)]) sum += weights_[clause];
      bound = std::max(bound, sum);
    }
    return bound;
  }

 private:
  struct ClauseState {
    uint32_t count = 0;  // of true literals
    Var critical = 0;    // the XOR of their variables
  };

  /// The clauses that hold `lit` gain (+1) or lose (-1) a true literal. A pass without branches
  /// sorts out those where it is the only one, or the only other one; only they change scores.
  template <int kStep, class Changed>
  Ticks shift(Lit lit, const Changed& changed) {
    const Var var = lit.var();
    assert(holds(values_, lit) == (kStep > 0));
    size_t alone = 0;
    size_t paired = 0;
    const auto occurrences = occurrences_[lit];
    for (const uint32_t index : occurrences) {
      ClauseState& clause = clauses_[index];
      assert(kStep > 0 ? clause.count < formula_[index].size() : clause.count > 0);
      const uint32_t others = clause.count - (kStep < 0 ? 1 : 0);
      clause = {clause.count + static_cast<uint32_t>(kStep), clause.critical ^ var};
      alone_[alone] = index;
      alone += others == 0;
      paired_[paired] = index;
      paired += others == 1;
    }
    Ticks ticks = 3 * occurrences.size() + 12 * paired;
    for (const uint32_t index : std::span(paired_.data(), paired)) {
      const Var other = clauses_[index].critical ^ (kStep > 0 ? var : 0);
      assert(other != var && other < scores_.size());
      scores_[other] += kStep * weights_[index];
      changed(other);
    }
    for (const uint32_t index : std::span(alone_.data(), alone)) {
      if constexpr (kStep > 0)
        falsified_.erase(index);
      else
        falsified_.insert(index);
      const int32_t change = kStep * weights_[index];
      for (const Lit member : formula_[index]) {
        scores_[member.var()] -= change;
        changed(member.var());
      }
      ticks += 12 * formula_[index].size();
    }
    return ticks;
  }

  Formula formula_;
  Occurrences occurrences_;
  Assignment values_;
  std::vector<ClauseState> clauses_;
  std::vector<int32_t> weights_;
  std::vector<int32_t> scores_;
  IndexSet falsified_;
  std::vector<uint32_t> alone_;
  std::vector<uint32_t> paired_;
};

/// For searches that read scores when they need them.
constexpr auto kIgnoreChanges = [](Var /*var*/) {};

}  // namespace posse
