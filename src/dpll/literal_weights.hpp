// The recursive weight heuristic (Mijnders, de Wilde and Heule). A literal's weight estimates how
// much it is needed: each clause with it contributes the product of the weights of the opposites
// of its other literals, and a clause counts `gamma` times one that is a literal longer.
#pragma once

#include <algorithm>
#include <cassert>

#include "dpll/residual.hpp"

namespace posse {

class LiteralWeights {
 public:
  LiteralWeights(Var variables, float gamma)
      : gamma_(gamma),
        weights_(variables, 1),
        gains_(variables),
        binary_sums_(variables),
        longer_sums_(variables) {}

  /// One step of the recursion, from the weights of the last node, which was a near one.
  /// `vars` must include every variable of `residual`.
  void update(const Residual& residual, std::span<const Var> vars) {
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

  /// Of the weights of its two literals. The weights have a mean of 1.
  float product(Var var) const { return weights_[Lit(var, true)] * weights_[Lit(var, false)]; }
  /// The weight of the clauses of three or more literals that making `lit` true shortens.
  const LitMap<float>& gains() const { return gains_; }

 private:
  float gamma_;
  LitMap<float> weights_;
  LitMap<float> gains_;
  LitMap<float> binary_sums_;
  LitMap<float> longer_sums_;
};

}  // namespace posse
