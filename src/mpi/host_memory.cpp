#include "mpi/host_memory.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <boost/mpi/collectives.hpp>

#include "base/clock.hpp"
#include "base/random.hpp"

namespace posse {
namespace {

std::shared_ptr<char> map_and_close(int descriptor, size_t size, int protection) {
  void* const memory = mmap(nullptr, size, protection, MAP_SHARED, descriptor, 0);
  close(descriptor);
  if (memory == MAP_FAILED) return nullptr;
  return {static_cast<char*>(memory), [size](char* mapped) { munmap(mapped, size); }};
}

/// These return null if it cannot be done.
std::shared_ptr<char> create_shared(const std::string& name, size_t size) {
  const int descriptor = shm_open(name.c_str(), O_CREAT | O_EXCL | O_RDWR, S_IRUSR | S_IWUSR);
  if (descriptor < 0) return nullptr;
  // Reserving the pages now turns a later SIGBUS into an error here.
  if (posix_fallocate(descriptor, 0, static_cast<off_t>(size)) == 0)
    return map_and_close(descriptor, size, PROT_READ | PROT_WRITE);
  close(descriptor);
  return nullptr;
}

std::shared_ptr<char> open_shared(const std::string& name, size_t size) {
  const int descriptor = shm_open(name.c_str(), O_RDONLY, 0);
  return descriptor < 0 ? nullptr : map_and_close(descriptor, size, PROT_READ);
}

}  // namespace

std::shared_ptr<char> allocate_together(const boost::mpi::communicator& host, size_t size) {
  if (host.size() == 1) return nullptr;
  uint64_t key =
      combine(static_cast<uint64_t>(getpid()), static_cast<uint64_t>(1e6 * unix_seconds()));
  boost::mpi::broadcast(host, key, 0);
  const std::string name = fmt::format("/posse-{:016x}", key);
  std::shared_ptr<char> memory = host.rank() == 0 ? create_shared(name, size) : nullptr;
  int created = memory ? 1 : 0;
  boost::mpi::broadcast(host, created, 0);
  if (host.rank() != 0 && created != 0) memory = open_shared(name, size);
  const int all_have_it = boost::mpi::all_reduce(host, memory ? 1 : 0, boost::mpi::minimum<int>());
  // All have opened it, so nothing is left behind however the processes end.
  if (host.rank() == 0) shm_unlink(name.c_str());
  return all_have_it != 0 ? memory : nullptr;
}

}  // namespace posse
