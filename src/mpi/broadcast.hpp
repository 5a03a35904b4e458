#pragma once

#include <boost/mpi/communicator.hpp>
#include <optional>

#include "portfolio/settings.hpp"

namespace posse {

/// World::share on a communicator.
std::optional<Job> broadcast_job(const boost::mpi::communicator& communicator,
                                 std::optional<Job> job);

}  // namespace posse
