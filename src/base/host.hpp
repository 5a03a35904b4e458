#pragma once

#include <unistd.h>

#include <array>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <string>
#include <vector>

namespace posse {

class CallerMemory;

/// Empty if it is not set.
inline std::string environment_variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

inline std::string host_name() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "unknown";
}

/// What a rank needs to know about the place where it runs.
struct Host {
  /// The ranks of this run that share its memory, ascending. Empty stands for this rank alone.
  std::vector<uint32_t> ranks = {};
  /// The bytes that the system grants to them together.
  uint64_t memory = UINT64_MAX;
  /// False if MPI was started for a process with a single thread.
  bool allows_threads = true;
  /// Null unless Posse is a library in another program.
  std::shared_ptr<CallerMemory> caller = nullptr;
};

}  // namespace posse
