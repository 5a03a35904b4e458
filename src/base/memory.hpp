#pragma once

// The memory of this process, against a limit.

#include <cstddef>
#include <cstdint>

namespace posse {

/// The memory of this process in bytes, as the kernel counts it.
struct MemoryUse {
  /// All zero if it cannot be read. This does not allocate.
  static MemoryUse now();

  uint64_t mapped = 0;
  uint64_t resident = 0;
  uint64_t shared = 0;  ///< of the resident
  uint64_t data = 0;    ///< mapped, private and writable
};

struct MemoryLimit {
  /// A further limit, as from `ulimit`. Libraries and MPI map much that they never touch, so the
  /// share in use is taken of the room above that.
  struct Ceiling {
    uint64_t untouched = 0;
    uint64_t room = UINT64_MAX;
  };

  /// The share in use of `bytes` or of a ceiling, whichever is the largest.
  double used() const;

  /// Of resident memory.
  uint64_t bytes = UINT64_MAX;
  /// Shared pages, such as the formula's and the libraries', are divided among so many processes.
  uint32_t sharers = 1;
  /// On resident memory with all shared pages.
  Ceiling resident = {};
  Ceiling mapped = {};
  Ceiling data = {};
  /// What a user would change to get more.
  const char* setting = "--memory-limit";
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

/// From now on the heap keeps a few MiB of freed blocks for the next allocations, which then need
/// no new pages.
void keep_freed_blocks();

/// The most memory that this program has had resident.
uint64_t peak_resident_bytes();

}  // namespace posse
