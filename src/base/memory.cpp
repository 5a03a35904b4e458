#include "base/memory.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <new>
#include <string>

namespace posse {
namespace {

// `operator new` takes no argument that could carry these.
thread_local const MemoryLimit* guarded = nullptr;
thread_local size_t unchecked_bytes = 0;

}  // namespace

MemoryUse MemoryUse::now() {
  std::array<char, 128> text{};
  const int descriptor = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return {};
  const ssize_t count = read(descriptor, text.data(), text.size() - 1);
  close(descriptor);
  if (count <= 0) return {};
  char* next = text.data();
  std::array<uint64_t, 6> fields{};
  const auto page = static_cast<uint64_t>(sysconf(_SC_PAGESIZE));
  for (uint64_t& field : fields) field = page * std::strtoull(next, &next, 10);
  return {.mapped = fields[0], .resident = fields[1], .shared = fields[2], .data = fields[5]};
}

double MemoryLimit::used() const {
  const auto share = [](uint64_t use, Ceiling ceiling) {
    return static_cast<double>(use - std::min(use, ceiling.untouched)) /
           static_cast<double>(ceiling.room);
  };
  const MemoryUse use = MemoryUse::now();
  return std::max({share(use.resident - use.shared + use.shared / sharers, {0, bytes}),
                   share(use.resident, resident), share(use.mapped, mapped),
                   share(use.data, data)});
}

AllocationGuard::AllocationGuard(const MemoryLimit& limit) { guarded = &limit; }

AllocationGuard::~AllocationGuard() { guarded = nullptr; }

void admit_allocation(size_t bytes) {
  constexpr size_t kStride = size_t{1} << 20;
  // The rest is for the messages and reports that end the run.
  constexpr double kMost = 0.97;
  if (guarded == nullptr || (unchecked_bytes += bytes) < kStride) return;
  unchecked_bytes = 0;
  const uint64_t limit = std::min(guarded->bytes, guarded->resident.room);
  if (guarded->used() + static_cast<double>(bytes) / static_cast<double>(limit) > kMost)
    throw std::bad_alloc();
}

void prefer_huge_pages(void* memory, size_t bytes) {
  constexpr size_t kHugePage = size_t{1} << 21;
  // The last page in use may be mostly empty, which a small block cannot afford.
  if (bytes < 4 * kHugePage || std::align(kHugePage, kHugePage, memory, bytes) == nullptr) return;
  madvise(memory, bytes - bytes % kHugePage, MADV_HUGEPAGE);
}

void trim_heap() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

void keep_freed_blocks() {
#ifdef __GLIBC__
  constexpr int kKeptBytes = 4 << 20;  // sixteen batches of a proof
  mallopt(M_TRIM_THRESHOLD, kKeptBytes);
#endif
}

uint64_t peak_resident_bytes() {
  // Not getrusage, whose figure includes the process that started this one.
  std::ifstream status("/proc/self/status");
  uint64_t kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kibibytes;
  }
  return kibibytes << 10;
}

}  // namespace posse
