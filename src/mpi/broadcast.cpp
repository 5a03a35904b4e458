#include "mpi/broadcast.hpp"

#include <array>
#include <boost/mpi/collectives/broadcast.hpp>

#include "base/backoff.hpp"
#include "mpi/codec.hpp"

namespace posse {
namespace {

/// MPI's blocking calls spin, and Boost.MPI has no barrier that does not block.
void sleep_until_all_arrive(const boost::mpi::communicator& communicator) {
  MPI_Request request = MPI_REQUEST_NULL;
  BOOST_MPI_CHECK_RESULT(MPI_Ibarrier, (communicator, &request));
  Backoff backoff;
  for (int done = 0;; backoff.sleep()) {
    BOOST_MPI_CHECK_RESULT(MPI_Test, (&request, &done, MPI_STATUS_IGNORE));
    if (done != 0) return;
  }
}

/// In chunks, because MPI counts in `int`.
void broadcast_bytes(const boost::mpi::communicator& communicator, const void* data, size_t size) {
  constexpr size_t kChunk = size_t{1} << 26;
  // Only the ranks that own the memory write to it.
  char* const bytes = const_cast<char*>(static_cast<const char*>(data));
  for (size_t done = 0; done < size; done += kChunk) {
    boost::mpi::broadcast(communicator, bytes + done,
                          static_cast<int>(std::min(kChunk, size - done)), 0);
  }
}

struct Sizes {
  uint64_t settings = 0;  // 0: there is no job
  uint64_t variables = 0;
  uint64_t literals = 0;
  uint64_t starts = 0;
};

}  // namespace

std::optional<Job> broadcast_job(const boost::mpi::communicator& communicator,
                                 std::optional<Job> job) {
  sleep_until_all_arrive(communicator);
  Bytes settings;
  Sizes sizes;
  if (job) {
    settings = encode(job->settings);
    sizes = {settings.size(), job->formula.variables(), job->formula.literals().size(),
             job->formula.starts().size()};
  }
  broadcast_bytes(communicator, &sizes, sizeof sizes);
  if (sizes.settings == 0) return std::nullopt;
  settings.resize(sizes.settings);
  broadcast_bytes(communicator, settings.data(), settings.size());
  ClauseList clauses;
  if (!job) {
    clauses.literals.resize(sizes.literals);
    clauses.starts.resize(sizes.starts);
  }
  broadcast_bytes(communicator, job ? job->formula.literals().data() : clauses.literals.data(),
                  sizes.literals * sizeof(Lit));
  broadcast_bytes(communicator, job ? job->formula.starts().data() : clauses.starts.data(),
                  sizes.starts * sizeof(uint32_t));
  if (job) return job;
  return Job{decode_settings(settings),
             Formula(static_cast<Var>(sizes.variables), std::move(clauses))};
}

}  // namespace posse
