#include "dpll/literal_weights.hpp"

#include <algorithm>
#include <cassert>

namespace posse {

LiteralWeights::LiteralWeights(Var variables, float gamma)
    : gamma_(gamma),
      weights_(variables, 1),
      gains_(variables),
      binary_sums_(variables),
      longer_sums_(variables) {}

void LiteralWeights::update(const Residual& residual, std::span<const Var> vars) {
  // Each literal gets the product over the whole clause; its own factor is divided out below.
  float factor = 1;
  for_each_width<2>([&]<size_t kWidth>() {
    LitMap<float>& sums = kWidth == 2 ? binary_sums_ : longer_sums_;
    const std::span<const Lit> clauses = residual.of_width(kWidth);
    for (size_t i = 0; i < clauses.size(); i += kWidth) {
      float product = factor;
      for (size_t j = 0; j < kWidth; ++j) product *= weights_[~clauses[i + j]];
      for (size_t j = 0; j < kWidth; ++j) sums[clauses[i + j]] += product;
    }
    factor /= gamma_;
  });

  float total = 1e-20F;
  for (const Var var : vars) {
    const Lit positive(var, true);
    const std::array<float, 2> inverse{1 / weights_[positive], 1 / weights_[~positive]};
    for (const Lit lit : {positive, ~positive}) {
      const float scale = inverse[lit.positive() ? 1 : 0];
      gains_[~lit] = std::exchange(longer_sums_[lit], 0) * scale;
      total += weights_[lit] = gains_[~lit] + std::exchange(binary_sums_[lit], 0) * scale;
    }
  }
  constexpr float kLeast = 0.05F;
  constexpr float kMost = 8;
  const float scale = 2 * static_cast<float>(vars.size()) / total;
  for (const Var var : vars) {
    for (const Lit lit : {Lit(var, true), Lit(var, false)}) {
      weights_[lit] = std::min(weights_[lit] * scale + kLeast, kMost);
      assert(weights_[lit] >= kLeast);
    }
  }
}

}  // namespace posse
