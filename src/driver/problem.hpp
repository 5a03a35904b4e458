#pragma once

#include "cnf/dimacs.hpp"
#include "driver/request.hpp"
#include "exchange/checkpoint_text.hpp"

namespace posse {

/// The input, and what the request makes of it.
struct Problem {
  Input input;
  FormulaStamp stamp;
  /// Whether it takes a Series.
  bool is_series = false;
  /// If models are listed on a projection: its variables, ascending.
  std::optional<std::vector<Var>> shown;
  /// The clauses that the all-false assignment leaves false.
  uint32_t falsified_by_zeros = 0;
  /// The values to start from.
  std::vector<Lit> phases;
};

/// Also reads the phases. Throws a UserError.
Problem make_problem(const Request& request, Input input);

}  // namespace posse
