// For libposse-ipasir: each solver runs in this process.
#include "ipasir/ranks.hpp"

namespace posse::ipasir {

void take_ranks() {}

Solver* open_solver(const SolveOptions& options) { return new Solver(options); }

void close_solver(Solver* solver) { delete solver; }

}  // namespace posse::ipasir
