#include "mpi/broadcast.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/collectives/broadcast.hpp>

#include "base/clock.hpp"
#include "mpi/barrier.hpp"
#include "mpi/codec.hpp"
#include "mpi/host_memory.hpp"
#include "snapshot/flat_view.hpp"

namespace posse {
namespace {

using Communicator = boost::mpi::communicator;

/// Rank 0's `bytes`, whose size the others need not know.
Bytes broadcast_bytes(const Audience& audience, Bytes bytes) {
  sleep_until_all_arrive(audience.all);
  std::array<uint64_t, 2> sizes{bytes.size(), audience.chunk_bytes};
  boost::mpi::broadcast(audience.all, sizes.data(), sizes.size(), 0);
  const auto [size, chunk] = sizes;
  bytes.resize(size);
  for (size_t done = 0; done < size; done += chunk) {
    boost::mpi::broadcast(audience.all, &bytes[done],
                          static_cast<int>(std::min(chunk, size - done)), 0);
  }
  return bytes;
}

/// One block for all ranks of `host`, or null on all of them. The first may write to it.
std::shared_ptr<char> allocate_together(const Communicator& host, size_t size) {
  if (host.size() == 1) return nullptr;
  uint64_t key =
      combine(static_cast<uint64_t>(getpid()), static_cast<uint64_t>(1e6 * unix_seconds()));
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

/// Rank 0's `source`, once on each host. Null if that is, and nothing if rank 0 is interrupted.
std::optional<std::shared_ptr<const char>> broadcast_block(
    const Audience& audience, const FlatView* source, const std::function<bool()>& interrupted) {
  const auto& [all, host, own_chunk] = audience;
  std::array<uint64_t, 2> sizes{source != nullptr ? source->bytes() : 0, own_chunk};
  boost::mpi::broadcast(all, sizes.data(), sizes.size(), 0);
  const auto [size, chunk] = sizes;
  if (size == 0) return nullptr;

  std::shared_ptr<char> memory = allocate_together(host, size);
  const bool receives = !memory || host.rank() == 0;
  if (!memory) {
    const auto own = std::make_shared<Bytes>(size);
    memory = {own, own->data()};
  }
  const Communicator receivers = all.split(receives ? 0 : 1);
  for (size_t done = 0; done < size; done += chunk) {
    int given_up = interrupted && interrupted() ? 1 : 0;
    boost::mpi::broadcast(all, given_up, 0);
    if (given_up != 0) return std::nullopt;
    const std::span piece(memory.get() + done, std::min(chunk, size - done));
    if (source != nullptr) source->copy(done, piece);
    if (receives) boost::mpi::broadcast(receivers, piece.data(), static_cast<int>(piece.size()), 0);
  }
  // MPI promises nothing about memory that it did not map, so the barrier has fences of its own.
  std::atomic_thread_fence(std::memory_order_release);
  sleep_until_all_arrive(host);
  std::atomic_thread_fence(std::memory_order_acquire);
  return memory;
}

}  // namespace

std::optional<Job> broadcast_job(const Audience& audience, std::optional<Job> job,
                                 const std::function<bool()>& interrupted) {
  if (audience.all.size() == 1) return job;
  const Bytes bytes = broadcast_bytes(audience, job ? encode(*job) : Bytes());
  if (bytes.empty()) return std::nullopt;
  // Two blocks, because the formula may outlast the epoch.
  const auto own_formula = job ? std::make_unique<FlatView>(job->formula) : nullptr;
  const auto own_snapshot =
      job && job->start.search ? std::make_unique<FlatView>(*job->start.search) : nullptr;
  const auto formula = broadcast_block(audience, own_formula.get(), interrupted);
  const auto snapshot =
      formula ? broadcast_block(audience, own_snapshot.get(), interrupted) : std::nullopt;
  if (!snapshot) return std::nullopt;
  Job shared = decode_job(bytes);
  shared.formula = formula_in(*formula);
  if (*snapshot) shared.start.search = snapshot_in(*snapshot);
  return shared;
}

Announcement broadcast_announcement(const Audience& audience, Announcement announcement) {
  if (audience.all.size() == 1) return announcement;
  if (audience.all.rank() != 0) return decode_announcement(broadcast_bytes(audience, {}));
  broadcast_bytes(audience, encode(announcement));
  return announcement;
}

}  // namespace posse
