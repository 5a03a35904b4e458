// The surveys of a formula in which some variables are fixed, and what they say about each
// variable.
//
// Fixing a variable leaves the graph as it is, so freeing it again costs nothing. Nor is there any
// unit propagation: a clause with one free literal warns it with certainty.
#pragma once

#include <cmath>

#include "base/random.hpp"
#include "searches/local/survey_floats.hpp"
#include "searches/local/survey_kernel.hpp"

namespace posse {

/// The shares of the clusters of models in which a variable is frozen to each value. In the rest it
/// takes both.
struct Bias {
  float to_false;
  float to_true;

  /// From the products of the variable's two literals.
  static Bias of(float negative, float positive) {
    // The tiny term keeps the quotient defined when both literals are warned with certainty.
    const float no = at_most(std::abs(negative), 1) + kLeastSilenceProduct;
    const float yes = at_most(std::abs(positive), 1) + kLeastSilenceProduct;
    const float scale = 1 / (no + yes - no * yes);
    return {.to_false = yes * (1 - no) * scale, .to_true = no * (1 - yes) * scale};
  }
};

class Surveys {
 public:
  /// All variables are free, and the surveys are random.
  Surveys(const SurveyGraph& graph, Random& random, Meter& meter,
          SurveyKernel kernel = fastest_survey_kernel());

  /// Updates every survey once. Returns the sum of their changes, per variable.
  double sweep();

  void fix(Lit lit);
  void release(Var var);
  bool is_true(Lit lit) const { return std::signbit(products_[lit]); }
  bool is_fixed(Var var) const { return is_true(Lit(var, false)) || is_true(Lit(var, true)); }

  Var variables() const { return graph_.variables(); }
  /// For a fixed variable, the bias that it would have if it alone were released.
  Bias bias(Var var) const { return Bias::of(products(var)[0], products(var)[1]); }
  /// The products of the literals from `var` on, the negative one of each variable first.
  const float* products(Var var) const { return &products_[Lit(var, false)]; }
  /// The Bethe estimate of the logarithm of the number of clusters that agree with the fixed
  /// variables. Below 0 there is probably none.
  double complexity() const;

 private:
  void multiply_afresh();
  double forced_false(size_t edge) const;

  const SurveyGraph& graph_;
  Meter& meter_;
  SurveyKernel kernel_;
  /// The time of a sweep, which grows as the products outgrow the caches.
  double ticks_per_edge_;
  uint64_t sweeps_ = 0;
  std::vector<float> silences_;
  LitMap<float> products_;
};

}  // namespace posse
