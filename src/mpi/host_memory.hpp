#pragma once

#include <boost/mpi/communicator.hpp>
#include <memory>

namespace posse {

/// Collective. One block of memory for all ranks of `host`, or null on all of them. The first may
/// write to it. It lasts as long as the pointer.
///
/// An MPI window would do the same, but freeing one is a collective call, which a formula's
/// destructor cannot make; and a full /dev/shm would be fatal instead of a reason to copy.
std::shared_ptr<char> allocate_together(const boost::mpi::communicator& host, size_t size);

}  // namespace posse
