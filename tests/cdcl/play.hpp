// Makes a case's calls on a solver, under the eyes of a referee.
#pragma once

#include "case.hpp"
#include "cdcl/statistics.hpp"

namespace posse::cdcl::tester {

/// What happened in a case besides what the solver counts.
enum class Event {
  Satisfiable,
  Unsatisfiable,
  FailedAssumptions,
  Unknown,
  Import,
  Export,
  Interruption,
  Simplified,
  /// The one that need not happen.
  UndecidedClaim,
};
constexpr auto kEventNames = std::to_array<std::string_view>(
    {"answer: satisfiable", "answer: unsatisfiable", "answer: failed assumptions",
     "answer: unknown", "import taken", "clause exported", "callback threw",
     "simplified formula taken", "claim too hard to check"});

/// For each counter of the solver and then each event, the cases in which it fired.
using Coverage = std::array<uint64_t, kStatisticFields.size() + kEventNames.size()>;

/// Throws a std::logic_error if the solver is at fault.
void play(const Case& test, Coverage& coverage);

}  // namespace posse::cdcl::tester
