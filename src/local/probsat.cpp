#include "local/probsat.hpp"

#include <array>
#include <cmath>

#include "local/focused.hpp"
#include "local/local_search.hpp"

namespace posse {
namespace {

class ProbSatRule {
 public:
  ProbSatRule(const Formula& formula, const Options& options) : sums_(formula.longest()) {
    constexpr std::array kPublished{2.06, 2.85, 3.7, 5.1, 5.4};
    const double mean_length =
        static_cast<double>(formula.literals().size()) / std::max(1U, formula.size());
    const auto k = static_cast<size_t>(std::clamp(std::round(mean_length), 3.0, 7.0));
    const double cb = options.real("cb") > 0 ? options.real("cb") : kPublished[k - 3];
    for (size_t b = 0; b < weights_.size(); ++b) {
      const auto breaks = static_cast<double>(b);
      const double weight =
          k == 3 ? std::pow(0.9 + breaks, -cb) : std::pow(std::max(cb, 1.0), -breaks);
      weights_[b] = static_cast<float>(std::max(weight, 1e-30));
    }
  }

  template <size_t kWidth, class State>
  Lit choose(std::span<const Lit, kWidth> clause, const State& state, uint32_t bits) {
    float total = 0;
    for (size_t i = 0; i < clause.size(); ++i) {
      sums_[i] = total +=
          weights_[std::min<size_t>(state.breaks(clause[i].var()), weights_.size() - 1)];
    }
    const float point = total * (static_cast<float>(bits >> 8) * 0x1p-24F);
    size_t chosen = 0;
    for (size_t i = 0; i + 1 < clause.size(); ++i) chosen += sums_[i] <= point ? 1 : 0;
    return clause[chosen];
  }

 private:
  std::array<float, 64> weights_{};
  std::vector<float> sums_;
};

std::unique_ptr<Walker> make_probsat(const Formula& formula, const Options& options,
                                     uint64_t seed) {
  return make_focused_walker(formula, ProbSatRule(formula, options), seed);
}

}  // namespace

EngineKind probsat_kind() {
  return local_search_kind(
      "probsat", "probSAT: a variable of a falsified clause, the likelier the less it breaks",
      {real_option("cb", 0, 0, 20,
                   "how steeply breaks are avoided; 0: as published for the length")},
      make_probsat);
}

}  // namespace posse
