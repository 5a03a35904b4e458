#pragma once

#include <mpi.h>

#include <boost/mpi/exception.hpp>

#include "base/backoff.hpp"

namespace posse {

/// A barrier for a long wait. MPI's blocking calls spin, and Boost.MPI has no barrier that does
/// not block.
inline void sleep_until_all_arrive(MPI_Comm communicator) {
  MPI_Request request = MPI_REQUEST_NULL;
  BOOST_MPI_CHECK_RESULT(MPI_Ibarrier, (communicator, &request));
  Backoff backoff;
  for (int done = 0;; backoff.sleep()) {
    BOOST_MPI_CHECK_RESULT(MPI_Test, (&request, &done, MPI_STATUS_IGNORE));
    if (done != 0) return;
  }
}

}  // namespace posse
