#include "mpi/broadcast.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/collectives/broadcast.hpp>
#include <cstring>

#include "base/backoff.hpp"
#include "base/clock.hpp"
#include "mpi/codec.hpp"
#include "mpi/host_memory.hpp"

namespace posse {
namespace {

using Communicator = boost::mpi::communicator;

/// MPI's blocking calls spin, and Boost.MPI has no barrier that does not block.
void sleep_until_all_arrive(const Communicator& communicator) {
  MPI_Request request = MPI_REQUEST_NULL;
  BOOST_MPI_CHECK_RESULT(MPI_Ibarrier, (communicator, &request));
  Backoff backoff;
  for (int done = 0;; backoff.sleep()) {
    BOOST_MPI_CHECK_RESULT(MPI_Test, (&request, &done, MPI_STATUS_IGNORE));
    if (done != 0) return;
  }
}

void broadcast_bytes(const Communicator& communicator, char* bytes, size_t size, size_t chunk) {
  for (size_t done = 0; done < size; done += chunk) {
    boost::mpi::broadcast(communicator, bytes + done,
                          static_cast<int>(std::min(chunk, size - done)), 0);
  }
}

struct Header {
  uint64_t settings = 0;  // its size in bytes; 0 if there is no job
  uint64_t variables = 0;
  uint64_t literals = 0;
  uint64_t starts = 0;
  uint64_t chunk = 0;

  size_t formula_bytes() const { return sizeof(Lit) * literals + sizeof(uint32_t) * starts; }
};

Communicator ranks_of_this_host(const Communicator& all) {
  MPI_Comm host = MPI_COMM_NULL;
  BOOST_MPI_CHECK_RESULT(MPI_Comm_split_type,
                         (all, MPI_COMM_TYPE_SHARED, all.rank(), MPI_INFO_NULL, &host));
  return {host, boost::mpi::comm_take_ownership};
}

/// One block for all ranks of `host`, or null on all of them. The first may write to it.
std::shared_ptr<char> allocate_together(const Communicator& host, size_t size) {
  if (host.size() == 1) return nullptr;
  uint64_t key =
      combine(static_cast<uint64_t>(getpid()), static_cast<uint64_t>(1e6 * epoch_seconds()));
  boost::mpi::broadcast(host, key, 0);
  const std::string name = fmt::format("/posse-{:016x}", key);
  std::shared_ptr<char> memory = host.rank() == 0 ? HostMemory::create(name, size) : nullptr;
  int created = memory ? 1 : 0;
  boost::mpi::broadcast(host, created, 0);
  if (host.rank() != 0 && created != 0) memory = HostMemory::open(name, size);
  const int all_have_it = boost::mpi::all_reduce(host, memory ? 1 : 0, boost::mpi::minimum<int>());
  if (host.rank() == 0) HostMemory::forget(name);
  return all_have_it != 0 ? memory : nullptr;
}

/// `source` is null but on rank 0.
Formula broadcast_formula(const Communicator& all, const Header& header, const Formula* source) {
  const Communicator host = ranks_of_this_host(all);
  std::shared_ptr<char> memory = allocate_together(host, header.formula_bytes());
  const bool receives = !memory || host.rank() == 0;
  if (!memory) {
    const auto own = std::make_shared<std::vector<char>>(header.formula_bytes());
    memory = {own, own->data()};
  }
  auto* const literals = reinterpret_cast<Lit*>(memory.get());
  auto* const starts = reinterpret_cast<uint32_t*>(literals + header.literals);
  if (source != nullptr) {
    std::copy(source->literals().begin(), source->literals().end(), literals);
    std::copy(source->starts().begin(), source->starts().end(), starts);
  }
  const Communicator receivers = all.split(receives ? 0 : 1);
  if (receives) broadcast_bytes(receivers, memory.get(), header.formula_bytes(), header.chunk);
  sleep_until_all_arrive(host);
  return {static_cast<Var>(header.variables),
          {literals, header.literals},
          {starts, header.starts},
          std::move(memory)};
}

}  // namespace

std::optional<Job> broadcast_job(const Communicator& communicator, std::optional<Job> job,
                                 size_t chunk_bytes) {
  if (communicator.size() == 1) return job;
  sleep_until_all_arrive(communicator);
  Bytes settings;
  Header header;
  if (job) {
    settings = encode(job->settings);
    header = {settings.size(), job->formula.variables(), job->formula.literals().size(),
              job->formula.starts().size(), chunk_bytes};
  }
  broadcast_bytes(communicator, reinterpret_cast<char*>(&header), sizeof header, sizeof header);
  if (header.settings == 0) return std::nullopt;
  settings.resize(header.settings);
  broadcast_bytes(communicator, settings.data(), settings.size(), header.chunk);
  return Job{decode_settings(settings),
             broadcast_formula(communicator, header, job ? &job->formula : nullptr)};
}

}  // namespace posse
