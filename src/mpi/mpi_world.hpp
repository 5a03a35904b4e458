#pragma once

#include <mpi.h>

#include "mpi/world.hpp"

namespace posse {

/// The ranks of `communicator`. Their messages go over a duplicate, so they meet no others.
/// Collective, as is destroying the result. MPI must be running until then.
std::unique_ptr<World> world_of(MPI_Comm communicator);

}  // namespace posse
