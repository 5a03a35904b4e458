#pragma once

#include <mpi.h>

#include "posse/run.hpp"

namespace posse {

/// Solves on all ranks of `communicator`, each of which must make this call, and gets the same
/// result. It works on a duplicate, so the caller's own messages are not disturbed.
///
/// The formula and the options are those of rank 0, but `cancelled` is asked on every rank. Bad
/// options, or a callback that throws on one rank, make all ranks throw. A rank that cannot even
/// hold the formula throws std::bad_alloc alone; the others wait for it, so call MPI_Abort.
POSSE_API Solution solve(MPI_Comm communicator, const Cnf& cnf, const SolveOptions& options = {});

/// The same, with a proof, checkpoints and statistics.
POSSE_API RunReport run(MPI_Comm communicator, const Cnf& cnf, const RunOptions& options);

}  // namespace posse
