#pragma once

#include <mpi.h>

namespace posse {

/// A barrier for a long wait. MPI's blocking calls spin.
void sleep_until_all_arrive(MPI_Comm communicator);

}  // namespace posse
