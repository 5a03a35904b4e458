#pragma once

#include <boost/mpi/communicator.hpp>
#include <functional>

#include "exchange/query.hpp"
#include "planning/job.hpp"

namespace posse {

struct Audience {
  const boost::mpi::communicator& all;
  /// The ranks that share memory with this one.
  const boost::mpi::communicator& host;
  /// The most that goes at once, because MPI counts in `int`. That of rank 0 holds.
  size_t chunk_bytes;
};

/// World::share. The formula and the snapshot go to one rank on each host, and the others map that
/// rank's copy.
std::optional<Job> broadcast_job(const Audience& audience, std::optional<Job> job,
                                 const std::function<bool()>& interrupted);
Announcement broadcast_announcement(const Audience& audience, Announcement announcement);

}  // namespace posse
