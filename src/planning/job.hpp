#pragma once

#include "cnf/constraints.hpp"
#include "engine/question.hpp"
#include "exchange/checkpoint.hpp"
#include "planning/features.hpp"
#include "planning/settings.hpp"

namespace posse {

/// What rank 0 hands to the others.
struct Job {
  /// Literals and variables together.
  uint64_t formula_size() const { return formula.literals().size() + formula.variables(); }

  Settings settings;
  /// Normalized.
  Formula formula;
  /// Measured only for `auto`.
  Features features;
  /// Where an earlier run stopped.
  Checkpoint start;
  Question question = {};
  /// Their encoding is part of the formula.
  Constraints constraints = {};
};

inline Job make_job(Settings settings, const Formula& input) {
  Job job{std::move(settings), normalized(input), {}, {}};
  if (job.settings.portfolio == "auto") job.features = Features(job.formula);
  return job;
}

}  // namespace posse
