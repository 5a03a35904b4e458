// From the library's arguments to the driver's terms. Faults are thrown as UserError.
#pragma once

#include <fmt/format.h>

#include "cnf/dimacs.hpp"
#include "planning/settings.hpp"
#include "posse/solver.hpp"

namespace posse {

struct CnfAccess {
  /// A view of the clauses, over the variables up to the highest that occurs.
  static Formula formula(const Cnf& cnf);
};

inline Lit literal_of(int64_t number) {
  if (number == 0 || static_cast<uint64_t>(std::abs(number)) > kMaxVariables) {
    throw UserError(
        fmt::format("{} is not a literal: variables are 1 to {}", number, kMaxVariables));
  }
  return Lit::from_dimacs(static_cast<int>(number));
}

inline void translate_literals(std::span<const int> numbers, std::vector<Lit>& literals) {
  literals.clear();
  for (const int number : numbers) literals.push_back(literal_of(number));
}

inline void check_room(const ClauseList& clauses, size_t more_literals) {
  if (clauses.size() == kMaxClauses || clauses.literals.size() + more_literals > kMaxLiterals) {
    throw UserError(fmt::format("the formula exceeds the limit of {} clauses or {} literals",
                                kMaxClauses, kMaxLiterals));
  }
}

inline void check_time_limit(std::optional<double> seconds) {
  if (seconds && !(*seconds >= 0)) throw UserError("the time limit must be 0 or more seconds");
}

inline Settings settings_for(const SolveOptions& options) {
  check_time_limit(options.time_limit);
  Settings settings;
  settings.portfolio = options.portfolio;
  settings.seed = options.seed;
  settings.deterministic = options.deterministic;
  settings.memory_limit = options.memory_limit.value_or(0);
  return settings;
}

}  // namespace posse
