#pragma once

#include "cli/commands.hpp"
#include "mpi/world.hpp"

namespace posse {

/// Rank 0's side of solving: reads, shares the job, searches and prints. Returns the exit code.
/// `began` is the wall time at which the process started.
int lead(const SolveCommand& command, World& world, double began);

/// The side of every other rank. It waits for a job, and returns at once if there is none.
void follow(World& world);

}  // namespace posse
