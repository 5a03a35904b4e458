#pragma once

#include <mpi.h>

#include "mpi/world.hpp"

namespace posse {

/// The ranks of `communicator`. Their messages go over a duplicate, so they meet no others.
/// Collective, as is destroying the result. MPI must be running until then. `caller` is as for
/// `lone_world`.
std::unique_ptr<World> world_of(
    MPI_Comm communicator, std::shared_ptr<CallerMemory> caller = std::make_shared<CallerMemory>());

}  // namespace posse
