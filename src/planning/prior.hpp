// What `auto` believes before any search has run. This is the only use of the formula's features
// for time: from here on, evidence moves it.
#pragma once

#include "planning/ablation.hpp"
#include "planning/features.hpp"
#include "posse/status.hpp"

namespace posse {

struct Prior {
  Prior(const Features& features, Status hint, uint32_t rank_count, const Ablation& without = {});

  /// The answer that the user expects.
  Status expected;
  uint32_t ranks;
  Ablation ablation;
  /// See ApproachKind.
  ByApproach<double> weights = {};
  /// See Features.
  double randomness;
  /// The seconds that it takes to set an engine up.
  double setup;
};

/// The factor by which a hint moves the time of local search.
double hint_shift(Status expected);

}  // namespace posse
