// What `auto` believes before any search has run. This is the only use of the formula's features
// for time: from here on, evidence moves it, and it fades.
#pragma once

#include "cnf/constraints.hpp"
#include "planning/ablation.hpp"
#include "planning/features.hpp"
#include "posse/status.hpp"

namespace posse {

/// What an input states beside its clauses, and their statistics would hide.
struct Stated {
  Stated() = default;
  explicit Stated(const Constraints& constraints)
      : long_parities(constraints.first_link < constraints.first_counter),
        cardinalities(!constraints.cardinalities.least.empty()) {}

  bool long_parities = false;
  bool cardinalities = false;
};

struct Prior {
  Prior(const Features& features, Status hint, uint32_t rank_count, const Ablation& without = {},
        const Stated& stated = {});

  /// Whether the approach has engines. No look of the formula rules one out, except that
  /// look-ahead and cubes cannot both have the pool.
  bool has(Approach approach) const;
  /// With so much less trust, from 0 to 1, in the looks that speak against CDCL and in the hint.
  Prior faded(double of_looks, double of_hint) const;

  /// The answer that the user expects.
  Status expected;
  uint32_t ranks;
  Ablation ablation;
  Looks looks;
  /// See ApproachKind.
  ByApproach<double> weights = {};
  /// See Features.
  double looseness;
  /// The seconds that it takes to set an engine up.
  double setup;

 private:
  void weigh(double shift);
};

/// The factor by which a hint moves the time of local search.
double hint_shift(Status expected);

}  // namespace posse
