#pragma once

// The memory of this process, against a limit.

#include <cstddef>
#include <cstdint>

namespace posse {

struct MemoryLimit {
  /// The resident memory that counts against the limit, as a share of it.
  double used() const;

  uint64_t bytes = UINT64_MAX;
  /// Shared pages, such as the formula's and the libraries', are divided among so many processes.
  uint32_t sharers = 1;
};

/// While one exists, `admit_allocation` holds its thread to `limit`.
class AllocationGuard {
 public:
  explicit AllocationGuard(const MemoryLimit& limit);
  AllocationGuard(const AllocationGuard&) = delete;
  AllocationGuard& operator=(const AllocationGuard&) = delete;
  ~AllocationGuard();
};

/// Throws std::bad_alloc if `bytes` more would break the limit of this thread's guard. The
/// program's `operator new` calls it. Small amounts add up before the kernel is asked.
void admit_allocation(size_t bytes);

/// Asks for huge pages for a large new block, which makes random access to it faster.
void prefer_huge_pages(void* memory, size_t bytes);

/// Hands the heap's free pages back to the kernel.
void trim_heap();

/// From now on the heap keeps up to `bytes` of free memory at its top, for the next allocations.
void keep_heap_top(int bytes);

/// The most memory that this program has had resident.
uint64_t peak_resident_bytes();

}  // namespace posse
