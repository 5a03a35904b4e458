#pragma once

#include "cnf/dimacs.hpp"
#include "driver/checkpoint_files.hpp"
#include "driver/request.hpp"
#include "planning/job.hpp"

namespace posse {

/// All that rank 0 works out before the search. It takes time in proportion to the formula.
struct Problem {
  Input input;
  Job job;
  FormulaStamp stamp;
  /// Whether it takes a Series.
  bool is_series = false;
  /// If models are listed on a projection: its variables, ascending.
  std::optional<std::vector<Var>> shown;
  /// The clauses that the all-false assignment leaves false.
  uint32_t falsified_by_zeros = 0;
  /// Whether the job starts from a checkpoint.
  bool resumed = false;
  /// If the request names one.
  std::optional<CheckpointFiles> checkpoint;
  /// Until rank 0's log takes it.
  std::optional<SavedProof> saved_proof;
};

/// Also reads the phases, and the checkpoint if its file exists. Throws a UserError.
Problem make_problem(const Request& request, Input input);

}  // namespace posse
