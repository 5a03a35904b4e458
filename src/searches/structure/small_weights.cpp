#include "searches/structure/small_weights.hpp"

#include <algorithm>
#include <cassert>

namespace posse {
namespace {

/// A weighted sum of constraints, and by how much it demands more than any assignment gives.
class GrowingSum {
 public:
  GrowingSum(const Cardinalities& constraints, Var variables)
      : constraints_(constraints), weights_(constraints.least.size()), coefficients_(variables) {}

  void add(uint32_t constraint, uint32_t times) {
    weights_[constraint] += times;
    excess_ += int64_t{times} * constraints_.least[constraint];
    for (const Lit lit : constraints_.literals[constraint]) {
      const int64_t before = std::max(coefficients_[lit], coefficients_[~lit]);
      excess_ -= std::max<int64_t>(0, (coefficients_[lit] += times) - before);
    }
  }
  bool is_unsatisfiable() const { return excess_ > 0; }
  const std::vector<uint32_t>& weights() const { return weights_; }

 private:
  const Cardinalities& constraints_;
  std::vector<uint32_t> weights_;
  LitMap<int64_t> coefficients_;
  int64_t excess_ = 0;
};

}  // namespace

std::optional<std::vector<uint32_t>> small_weights(const Cardinalities& constraints,
                                                   std::span<const uint32_t> weights, Var variables,
                                                   uint32_t largest, Meter& meter) {
  const uint64_t heaviest = std::ranges::max(weights);
  assert(heaviest > 0);
  for (uint64_t scale = 1; scale <= largest; scale += 1 + scale / 4) {
    meter.spend(10 * constraints.literals.literals.size() + 100 * weights.size() + variables);
    GrowingSum sum(constraints, variables);
    std::vector<std::pair<uint64_t, uint32_t>> remainders;
    for (uint32_t i = 0; i < weights.size(); ++i) {
      const uint64_t scaled = scale * weights[i];
      sum.add(i, static_cast<uint32_t>(scaled / heaviest));
      if (scaled % heaviest > 0) remainders.emplace_back(scaled % heaviest, i);
    }
    std::ranges::sort(remainders);
    for (; !sum.is_unsatisfiable() && !remainders.empty(); remainders.pop_back())
      sum.add(remainders.back().second, 1);
    if (sum.is_unsatisfiable()) return sum.weights();
  }
  return std::nullopt;
}

}  // namespace posse
