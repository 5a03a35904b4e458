#pragma once

#include "exchange/checkpoint.hpp"
#include "portfolio/settings.hpp"
#include "structure/features.hpp"

namespace posse {

/// What rank 0 hands to the others.
struct Job {
  Settings settings;
  /// Normalized.
  Formula formula;
  /// Measured only for `auto`.
  Features features;
  /// Where an earlier run stopped.
  Checkpoint start;
};

inline Job make_job(Settings settings, const Formula& input) {
  Job job{std::move(settings), normalized(input), {}, {}};
  if (job.settings.portfolio == "auto") job.features = Features(job.formula);
  return job;
}

}  // namespace posse
