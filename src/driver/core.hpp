// Failed assumptions after a refutation that has had all assumptions as unit clauses.
//
// The clauses that an assumption or a pure literal satisfies cannot have mattered. The rest fall
// into parts that share only assumed variables, and one part has no model under the assumptions. So
// the core is among the assumptions that shorten a clause of some part. CDCL then gets a short try
// at each such part: a model clears its assumptions, and a refutation names a core of its own.
#pragma once

#include <functional>

#include "base/ticks.hpp"
#include "cnf/formula.hpp"

namespace posse {

struct CoreEffort {
  /// For all tries together, beside an amount in proportion to each part.
  Ticks ticks = 0;
  /// Whether CDCL has failed on the whole query, so that a sole part is not worth a try.
  bool has_tried = false;
  /// True ends the tries.
  std::function<bool()> interrupted = [] { return false; };
};

/// `formula` has no model under `assumptions`, which are of its variables and have no two
/// opposites. Returns some of them under which it has none either, ascending.
Cube narrowed_core(const Formula& formula, std::span<const Lit> assumptions,
                   const CoreEffort& effort);

}  // namespace posse
