#pragma once

#include <algorithm>
#include <array>
#include <cassert>

#include "cnf/formula.hpp"

namespace posse {

inline double mean_length(const Formula& formula) {
  return static_cast<double>(formula.literals().size()) / std::max(1U, formula.size());
}

/// probSAT's choice among the literals of a falsified clause: the fewer clauses a flip breaks, the
/// likelier it is.
class ProbSatRule {
 public:
  /// `cb` says how steeply breaks are avoided. 0 takes the published value for the clauses' length.
  ProbSatRule(const Formula& formula, double cb);
  /// A flip that breaks b clauses has the weight `base` to the power of -b.
  static ProbSatRule exponential(const Formula& formula, double base);

  template <size_t kWidth, class State>
  Lit choose(std::span<const Lit, kWidth> clause, const State& state, uint32_t bits) {
    assert(!clause.empty() && clause.size() <= sums_.size());
    float total = 0;
    for (size_t i = 0; i < clause.size(); ++i) {
      sums_[i] = total +=
          weights_[std::min<size_t>(state.breaks(clause[i].var()), weights_.size() - 1)];
    }
    assert(total > 0);
    const float point = total * (static_cast<float>(bits >> 8) * 0x1p-24F);
    size_t chosen = 0;
    for (size_t i = 0; i + 1 < clause.size(); ++i) chosen += sums_[i] <= point ? 1 : 0;
    return clause[chosen];
  }

 private:
  template <class Weight>
  void tabulate(const Weight& weight);

  std::array<float, 64> weights_{};
  std::vector<float> sums_;
};

}  // namespace posse
