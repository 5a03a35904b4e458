// The statistics of an engine's CDCL solvers, its preprocessor included, in Counters::inner.
#pragma once

#include "cdcl/statistics.hpp"
#include "engine/counters.hpp"

namespace posse {

/// All 0 for an engine that has run no solver.
inline cdcl::Statistics solver_counts(const Counters& counters) {
  cdcl::Statistics statistics;
  for (size_t i = 0; i < counters.inner.size(); ++i)
    statistics.*cdcl::kStatisticFields[i].member = counters.inner[i];
  return statistics;
}

/// Adds what a solver has done between two looks at its statistics. The number of remaining
/// variables is no sum, and is replaced.
inline void add_solver_counts(Counters& counters, const cdcl::Statistics& before,
                              const cdcl::Statistics& now) {
  counters.inner.resize(cdcl::kStatisticFields.size());
  for (size_t i = 0; i < counters.inner.size(); ++i) {
    const auto member = cdcl::kStatisticFields[i].member;
    const bool is_sum = member != &cdcl::Statistics::remaining_variables;
    counters.inner[i] = now.*member + (is_sum ? counters.inner[i] - before.*member : 0);
  }
}

/// The same, and for the counters that all engines have.
inline void add_work(Counters& counters, const cdcl::Statistics& before,
                     const cdcl::Statistics& now) {
  counters.conflicts += now.conflicts - before.conflicts;
  counters.imports_used += now.used_imports - before.used_imports;
  add_solver_counts(counters, before, now);
}

}  // namespace posse
