#pragma once

#include <boost/mpi/communicator.hpp>
#include <optional>

#include "portfolio/settings.hpp"

namespace posse {

/// World::share on a communicator. The formula goes to one rank on each host, in chunks of
/// `chunk_bytes` because MPI counts in `int`, and the host's other ranks map that rank's copy.
std::optional<Job> broadcast_job(const boost::mpi::communicator& communicator,
                                 std::optional<Job> job, size_t chunk_bytes);

}  // namespace posse
