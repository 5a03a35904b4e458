#include "base/memory.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <fstream>
#include <new>
#include <string>

namespace posse {
namespace {

// `operator new` takes no argument that could carry these.
thread_local const MemoryLimit* guarded = nullptr;
thread_local size_t unchecked_bytes = 0;

std::atomic<int64_t> bytes_in_files = 0;

uint64_t excess(uint64_t bytes, uint64_t base) { return bytes - std::min(bytes, base); }

/// The caller may hold all that a limit allows, or more. Small searches must still run then.
constexpr uint64_t kLeastRoom = 32 << 20;

/// Of the room above what is untouched or `held`, which is taken to be at least `least_room`.
double share_of(uint64_t use, MemoryLimit::Ceiling ceiling, uint64_t held, uint64_t least_room) {
  const uint64_t base = std::max(ceiling.untouched, held);
  const uint64_t room =
      std::max(excess(ceiling.room, base - ceiling.untouched), std::min(least_room, ceiling.room));
  return static_cast<double>(excess(use, base)) / static_cast<double>(room);
}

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
  return {.mapped = fields[0],
          .resident = fields[1],
          .shared = fields[2],
          .data = fields[5],
          .files = static_cast<uint64_t>(bytes_in_files.load())};
}

void count_file_in_memory(int64_t bytes) { bytes_in_files += bytes; }

void CallerMemory::end_call() {
  if (!stale_) last_ = MemoryUse::now();
}

const MemoryUse& CallerMemory::held() {
  if (!stale_) return held_;
  stale_ = false;
  const MemoryUse use = MemoryUse::now();
  for (const auto field :
       {&MemoryUse::mapped, &MemoryUse::resident, &MemoryUse::shared, &MemoryUse::data})
    held_.*field = std::min(excess(held_.*field + use.*field, last_.*field), use.*field);
  last_ = use;
  return held_;
}

double MemoryLimit::used(uint64_t more) const {
  const MemoryUse use = MemoryUse::now();
  const MemoryUse held = caller ? caller->held() : MemoryUse();
  const double of_ulimits = std::max(share_of(use.mapped + more, mapped, held.mapped, 1),
                                     share_of(use.data + more, data, held.data, 1));
  if (caller && caller->limit == CallerMemory::Limit::Lifted) return of_ulimits;
  const auto own = [&](const MemoryUse& all) {
    return excess(all.resident, all.shared) + all.shared / sharers;
  };
  return std::max({of_ulimits, share_of(own(use) + more, {0, bytes}, own(held), kLeastRoom),
                   share_of(own(use) + more + use.files, {0, std::max(bytes, bytes_before_ulimits)},
                            own(held), kLeastRoom),
                   share_of(use.resident + more + use.files, resident, held.resident, kLeastRoom)});
}

AllocationGuard::AllocationGuard(const MemoryLimit& limit) { guarded = &limit; }

AllocationGuard::~AllocationGuard() { guarded = nullptr; }

void admit_allocation(size_t bytes) {
  constexpr size_t kStride = size_t{1} << 20;
  // The rest is for the messages and reports that end the run.
  constexpr double kMost = 0.97;
  if (guarded == nullptr || (unchecked_bytes += bytes) < kStride) return;
  unchecked_bytes = 0;
  if (guarded->used(std::min(bytes, SIZE_MAX / 2)) > kMost) throw std::bad_alloc();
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
