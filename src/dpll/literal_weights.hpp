// The recursive weight heuristic (Mijnders, de Wilde and Heule). A literal's weight estimates how
// much it is needed: each clause with it contributes the product of the weights of the opposites
// of its other literals, and a clause counts `gamma` times one that is a literal longer.
#pragma once

#include "dpll/residual.hpp"

namespace posse {

class LiteralWeights {
 public:
  LiteralWeights(Var variables, float gamma);

  /// One step of the recursion, from the weights of the last node, which was a near one.
  /// `vars` must include every variable of `residual`.
  void update(const Residual& residual, std::span<const Var> vars);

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
