#include "flip/probsat_rule.hpp"

#include <cmath>

namespace posse {

template <class Weight>
void ProbSatRule::tabulate(const Weight& weight) {
  for (size_t breaks = 0; breaks < weights_.size(); ++breaks)
    weights_[breaks] = static_cast<float>(std::max(weight(static_cast<double>(breaks)), 1e-30));
}

ProbSatRule::ProbSatRule(const Formula& formula, double cb) : sums_(formula.longest()) {
  constexpr std::array kPublished{2.06, 2.85, 3.7, 5.1, 5.4};
  const auto k = static_cast<size_t>(std::clamp(std::round(mean_length(formula)), 3.0, 7.0));
  if (cb <= 0) cb = kPublished[k - 3];
  tabulate([&](double breaks) {
    return k == 3 ? std::pow(0.9 + breaks, -cb) : std::pow(std::max(cb, 1.0), -breaks);
  });
}

ProbSatRule ProbSatRule::exponential(const Formula& formula, double base) {
  ProbSatRule rule(formula, base);
  rule.tabulate([&](double breaks) { return std::pow(base, -breaks); });
  return rule;
}

}  // namespace posse
