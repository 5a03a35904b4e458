#pragma once

#include "cli/commands.hpp"
#include "portfolio/job.hpp"

namespace posse {

/// All that rank 0 works out before the search. It takes time in proportion to the formula.
struct Preparation {
  Input input;
  Job job;
  FormulaStamp stamp;
  /// The clauses that the all-false assignment leaves false.
  uint32_t falsified_by_zeros = 0;
  /// Whether the job starts from a checkpoint.
  bool resumed = false;
};

/// Reads the formula, and the checkpoint if its file exists. Throws a UserError.
Preparation prepare(const SolveCommand& command);

}  // namespace posse
