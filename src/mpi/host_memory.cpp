#include "mpi/host_memory.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

namespace posse {
namespace {

std::shared_ptr<char> map_and_close(int descriptor, size_t size, int protection) {
  void* const memory = mmap(nullptr, size, protection, MAP_SHARED, descriptor, 0);
  close(descriptor);
  if (memory == MAP_FAILED) return nullptr;
  return {static_cast<char*>(memory), [size](char* mapped) { munmap(mapped, size); }};
}

}  // namespace

std::shared_ptr<char> HostMemory::create(const std::string& name, size_t size) {
  const int descriptor = shm_open(name.c_str(), O_CREAT | O_EXCL | O_RDWR, S_IRUSR | S_IWUSR);
  if (descriptor < 0) return nullptr;
  // Reserving the pages now turns a later SIGBUS into an error here.
  if (posix_fallocate(descriptor, 0, static_cast<off_t>(size)) == 0)
    return map_and_close(descriptor, size, PROT_READ | PROT_WRITE);
  close(descriptor);
  return nullptr;
}

std::shared_ptr<char> HostMemory::open(const std::string& name, size_t size) {
  const int descriptor = shm_open(name.c_str(), O_RDONLY, 0);
  return descriptor < 0 ? nullptr : map_and_close(descriptor, size, PROT_READ);
}

void HostMemory::forget(const std::string& name) { shm_unlink(name.c_str()); }

}  // namespace posse
