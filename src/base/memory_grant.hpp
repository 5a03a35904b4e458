#pragma once

// How much memory a rank may take.

#include <string>

#include "base/memory.hpp"

namespace posse {

/// The least limit among the control groups of this process and their ancestors, version 1 or 2.
/// `root` is put before /proc and /sys.
uint64_t cgroup_memory(const std::string& root = "");

/// The least of what Slurm, the control groups and the host give to all ranks of this host.
uint64_t granted_memory(uint32_t ranks_on_host);

/// `limit`, cut to what `ulimit -v` and `ulimit -d` leave to this process.
MemoryLimit within_ulimits(MemoryLimit limit);

/// The limits of `ulimit -v` and `ulimit -d` as a phrase for people; empty if there is none.
std::string memory_ulimits();

}  // namespace posse
