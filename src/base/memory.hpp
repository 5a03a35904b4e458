#pragma once

// The memory of this process, against a limit.

#include <cstddef>
#include <cstdint>
#include <memory>

namespace posse {

/// The memory of this process in bytes, as the kernel counts it.
struct MemoryUse {
  /// All zero if it cannot be read. This does not allocate.
  static MemoryUse now();

  uint64_t mapped = 0;
  uint64_t resident = 0;
  uint64_t shared = 0;  ///< of the resident
  uint64_t data = 0;    ///< mapped, private and writable
  uint64_t files = 0;   ///< see `count_file_in_memory`; not of the resident
};

/// Files in a tmpfs take memory that the kernel charges to the job, but not to any process. Whoever
/// writes one tells here by how many bytes it has grown or shrunk.
void count_file_in_memory(int64_t bytes);

/// What the program that calls the library holds of the process's memory. Posse cannot free that,
/// and so measures its own use against what is left.
class CallerMemory {
 public:
  /// Around each call. All that the process gains or loses between calls is the caller's.
  void begin_call() { stale_ = true; }
  void end_call();

  /// The kernel is asked only now, because most calls are too short to look at their memory.
  const MemoryUse& held();

  /// A Soft limit is Lifted once it has cost the last complete engine. Then only a `ulimit` counts.
  enum class Limit { Firm, Soft, Lifted };
  Limit limit = Limit::Firm;

 private:
  MemoryUse last_ = MemoryUse::now();
  MemoryUse held_ = last_;
  bool stale_ = false;
};

struct MemoryLimit {
  /// A further limit, as from `ulimit`. Libraries and MPI map much that they never touch, so the
  /// share in use is taken of the room above that.
  struct Ceiling {
    uint64_t untouched = 0;
    uint64_t room = UINT64_MAX;
  };

  /// The share in use of `bytes` or of a ceiling, whichever is the largest, if the process had
  /// `more` bytes.
  double used(uint64_t more = 0) const;

  /// Of resident memory, and of files in memory.
  uint64_t bytes = UINT64_MAX;
  /// Shared pages, such as the formula's and the libraries', are divided among so many processes.
  uint32_t sharers = 1;
  /// On resident memory with all shared pages.
  Ceiling resident = {};
  Ceiling mapped = {};
  Ceiling data = {};
  /// What a user would change to get more.
  const char* setting = "--memory-limit";
  /// If a `ulimit` has lowered `bytes`: what that was. Files count only against this.
  uint64_t bytes_before_ulimits = 0;
  /// Null if all of the process counts as Posse's.
  std::shared_ptr<CallerMemory> caller = nullptr;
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
