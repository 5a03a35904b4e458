#include "mpi/broadcast.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/collectives/broadcast.hpp>
#include <cstring>

#include "base/clock.hpp"
#include "mpi/barrier.hpp"
#include "mpi/codec.hpp"
#include "mpi/host_memory.hpp"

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

/// `source` is empty but on rank 0.
std::optional<Formula> broadcast_formula(const Audience& audience, const Formula& source,
                                         const std::function<bool()>& interrupted) {
  const auto& [all, host, own_chunk] = audience;
  std::array<uint64_t, 4> sizes{source.variables(), source.literals().size(),
                                source.starts().size(), own_chunk};
  boost::mpi::broadcast(all, sizes.data(), sizes.size(), 0);
  const auto [variables, literals, starts, chunk] = sizes;
  const std::array<size_t, 2> part_bytes{sizeof(Lit) * literals, sizeof(uint32_t) * starts};
  const std::array<const void*, 2> parts{source.literals().data(), source.starts().data()};

  std::shared_ptr<char> memory = allocate_together(host, part_bytes[0] + part_bytes[1]);
  const bool receives = !memory || host.rank() == 0;
  if (!memory) {
    const auto own = std::make_shared<Bytes>(part_bytes[0] + part_bytes[1]);
    memory = {own, own->data()};
  }
  const Communicator receivers = all.split(receives ? 0 : 1);
  char* next = memory.get();
  for (size_t part = 0; part < parts.size(); ++part) {
    for (size_t done = 0; done < part_bytes[part];) {
      int given_up = interrupted && interrupted() ? 1 : 0;
      boost::mpi::broadcast(all, given_up, 0);
      if (given_up != 0) return std::nullopt;
      const size_t count = std::min(chunk, part_bytes[part] - done);
      if (all.rank() == 0) std::memcpy(next, static_cast<const char*>(parts[part]) + done, count);
      if (receives) boost::mpi::broadcast(receivers, next, static_cast<int>(count), 0);
      next += count;
      done += count;
    }
  }
  // MPI promises nothing about memory that it did not map, so the barrier has fences of its own.
  std::atomic_thread_fence(std::memory_order_release);
  sleep_until_all_arrive(host);
  std::atomic_thread_fence(std::memory_order_acquire);
  const auto* const first = reinterpret_cast<const Lit*>(memory.get());
  return Formula(static_cast<Var>(variables), {first, literals},
                 {reinterpret_cast<const uint32_t*>(first + literals), starts}, std::move(memory));
}

}  // namespace

std::optional<Job> broadcast_job(const Audience& audience, std::optional<Job> job,
                                 const std::function<bool()>& interrupted) {
  if (audience.all.size() == 1) return job;
  const Bytes bytes = broadcast_bytes(audience, job ? encode(*job) : Bytes());
  if (bytes.empty()) return std::nullopt;
  std::optional<Formula> formula =
      broadcast_formula(audience, job ? job->formula : Formula(), interrupted);
  if (!formula) return std::nullopt;
  Job shared = decode_job(bytes);
  shared.formula = std::move(*formula);
  return shared;
}

Announcement broadcast_announcement(const Audience& audience, Announcement announcement) {
  if (audience.all.size() == 1) return announcement;
  if (audience.all.rank() != 0) return decode_announcement(broadcast_bytes(audience, {}));
  broadcast_bytes(audience, encode(announcement));
  return announcement;
}

}  // namespace posse
