// Where the IPASIR functions get their solvers. Each of the two libraries has its own definitions.
#pragma once

#include "posse/incremental.hpp"

namespace posse::ipasir {

/// Called before each `open_solver`. On a rank other than 0 it never returns.
void take_ranks();

/// The solver is valid until `close_solver`.
Solver* open_solver(const SolveOptions& options);
void close_solver(Solver* solver);

Status solve_with(Solver& solver, std::span<const int> assumptions);

}  // namespace posse::ipasir
