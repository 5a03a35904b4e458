#include "base/memory_grant.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "base/host.hpp"
#include "base/text.hpp"

namespace posse {
namespace {

uint64_t slurm_number(const char* name, uint64_t otherwise) {
  const uint64_t number = parse_number<uint32_t>(environment_variable(name)).value_or(0);
  return number > 0 ? number : otherwise;
}

/// Slurm sets one of two variables, in MiB. 0 means the whole host.
uint64_t slurm_memory(uint32_t ranks) {
  const uint64_t cpus =
      slurm_number("SLURM_CPUS_ON_NODE", ranks * slurm_number("SLURM_CPUS_PER_TASK", 1));
  const uint64_t mebibytes =
      slurm_number("SLURM_MEM_PER_NODE", cpus * slurm_number("SLURM_MEM_PER_CPU", 0));
  return mebibytes > 0 ? mebibytes << 20 : UINT64_MAX;
}

/// A tenth is left to the system.
uint64_t host_memory() {
  return static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)) / 10 * 9;
}

uint64_t least_on_path(const std::string& mount, std::string group, const char* file) {
  uint64_t least = UINT64_MAX;
  for (;; group.resize(group.rfind('/'))) {
    std::string word;
    std::ifstream(mount + group + file) >> word;
    least = std::min(least, parse_number<uint64_t>(word).value_or(UINT64_MAX));
    if (group.find('/') == std::string::npos) return least;
  }
}

struct Ulimit {
  decltype(RLIMIT_AS) resource;
  const char* name;

  std::optional<uint64_t> bytes() const {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return std::nullopt;
    return limit.rlim_cur;
  }
};

constexpr Ulimit kMappedUlimit{RLIMIT_AS, "ulimit -v"};
constexpr Ulimit kDataUlimit{RLIMIT_DATA, "ulimit -d"};

/// Cuts `limit` to `ulimit`, and returns its ceiling. `counted` bytes count against it now.
/// `resident` of those are resident, and `exempt` more are resident without counting.
MemoryLimit::Ceiling respect(const Ulimit& ulimit, uint64_t counted, uint64_t resident,
                             uint64_t exempt, MemoryLimit& limit) {
  const std::optional<uint64_t> most = ulimit.bytes();
  if (!most) return {};
  const uint64_t untouched = std::min(counted - std::min(counted, resident), *most);
  const uint64_t room = std::max<uint64_t>(*most - untouched, 1);
  if (const uint64_t bytes = std::clamp<uint64_t>(*most, 1, room + exempt); bytes < limit.bytes) {
    limit.bytes = bytes;
    limit.setting = ulimit.name;
  }
  return {untouched, room};
}

}  // namespace

uint64_t cgroup_memory(const std::string& root) {
  uint64_t least = UINT64_MAX;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::vector<std::string_view> fields = split(line, ':');
    if (fields.size() < 3) continue;
    const std::string group = line.substr(fields[0].size() + fields[1].size() + 2);
    if (fields[1].empty()) {
      least = std::min(least, least_on_path(root + "/sys/fs/cgroup", group, "/memory.max"));
    } else if (fields[1] == "memory") {
      least = std::min(
          least, least_on_path(root + "/sys/fs/cgroup/memory", group, "/memory.limit_in_bytes"));
    }
  }
  return least;
}

uint64_t granted_memory(uint32_t ranks_on_host) {
  return std::min({slurm_memory(ranks_on_host), cgroup_memory(), host_memory()});
}

MemoryLimit within_ulimits(MemoryLimit limit) {
  const MemoryUse use = MemoryUse::now();
  limit.bytes_before_ulimits = limit.bytes;
  limit.mapped = respect(kMappedUlimit, use.mapped, use.resident, 0, limit);
  limit.data = respect(kDataUlimit, use.data, use.resident - use.shared, use.shared, limit);
  return limit;
}

std::string memory_ulimits() {
  std::vector<std::string> phrases;
  for (const Ulimit& ulimit : {kMappedUlimit, kDataUlimit}) {
    if (const auto most = ulimit.bytes())
      phrases.push_back(fmt::format("{} allows {} MiB", ulimit.name, *most >> 20));
  }
  return fmt::to_string(fmt::join(phrases, " and "));
}

}  // namespace posse
