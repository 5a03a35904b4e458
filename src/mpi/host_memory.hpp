#pragma once

#include <cstddef>
#include <memory>
#include <string>

namespace posse {

/// Memory that the processes of one host share, by a POSIX name.
///
/// An MPI window would do the same, but freeing one is a collective call, which a formula's
/// destructor cannot make; and a full /dev/shm would be fatal instead of a reason to copy.
struct HostMemory {
  /// These return null if it cannot be done. The memory lasts as long as the pointer.
  static std::shared_ptr<char> create(const std::string& name, size_t size);
  static std::shared_ptr<char> open(const std::string& name, size_t size);
  /// Once all have opened it, so that nothing is left behind however the processes end.
  static void forget(const std::string& name);
};

}  // namespace posse
