// For libposse-ipasir: each solver runs in this process.
#include "ipasir/ranks.hpp"

namespace posse::ipasir {

void take_ranks() {}

Solver* open_solver(const SolveOptions& options) { return new Solver(options); }

Status solve_with(Solver& solver, std::span<const int> assumptions) {
  return solver.solve(assumptions);
}

void close_solver(Solver* solver) { delete solver; }

}  // namespace posse::ipasir
