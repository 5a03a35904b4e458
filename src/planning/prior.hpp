// What `auto` believes before any search has run. This is the only use of the formula's features
// for time: from here on, evidence moves it.
#pragma once

#include "exchange/evidence.hpp"
#include "planning/features.hpp"
#include "posse/status.hpp"

namespace posse {

struct Prior {
  Prior() = default;
  /// `expected` is the user's hint.
  Prior(const Features& features, Status expected, uint32_t rank_count);

  uint32_t ranks = 1;
  /// The weights of CDCL and the walkers are relative to each other. Those of survey propagation
  /// and look-ahead are their odds against all that come before them, and that of cube and conquer
  /// is 1 or 0. An approach of weight 0 gets no engine.
  ByApproach<double> weights = {};
  /// From 0 to 1: how far the formula is of a kind on which walks are known to be slow to show
  /// their worth.
  double trust = 0;
  /// The seconds that it takes to set an engine up.
  double setup = 0;
};

/// The factor by which a hint moves the time of local search.
double hint_shift(Status expected);

}  // namespace posse
