#include "planning/memory_policy.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace posse {
namespace {

/// The percentage of its part that a rank is planned to fill at its peak. From 88 on, the
/// MemoryWatch stops engines.
constexpr uint64_t kPlannedPercent = 85;

uint64_t with_headroom(uint64_t bytes) { return bytes * 100 / kPlannedPercent; }

bool equal_parts_serve(const HostDemands& host) {
  const uint64_t ranks = host.ranks.size();
  const uint64_t part = host.bytes / ranks;
  if (ranks == 1 || host.cap_bytes <= part) return true;
  return std::ranges::all_of(host.ranks, [&](const std::vector<Demand>& demands) {
    uint64_t bytes = host.idle_bytes + host.formula_bytes / ranks;
    for (const Demand& demand : demands) bytes += demand.bytes;
    return with_headroom(bytes) <= part;
  });
}

/// Hands out the memory that the formula and the idle ranks leave, to the first who ask.
class Allotter {
 public:
  explicit Allotter(const HostDemands& host) : host_(host), taken_(host.ranks.size()) {
    const uint64_t fixed = host.formula_bytes + host.ranks.size() * host.idle_bytes;
    left_ = host.bytes - std::min(host.bytes, fixed);
    for (const std::vector<Demand>& demands : host.ranks) {
      allotments_.push_back({std::vector<bool>(demands.size())});
      most_slots_ = std::max(most_slots_, demands.size());
    }
  }

  std::vector<Allotment> allot() {
    for_each_demand([&](size_t rank, size_t slot) {
      if (is_empty() && host_.ranks[rank][slot].complete) admit(rank, slot);
    });
    for_each_demand([&](size_t rank, size_t slot) {
      if (!host_.ranks[rank][slot].guest) admit(rank, slot);
    });
    // An engine does more on a core of its own than as a guest beside another.
    for_each_demand([&](size_t rank, size_t slot) {
      if (taken_[rank] == 0 && !host_.ranks[rank][slot].reserve) admit(rank, slot);
    });
    for (size_t rank = 0; host_.light_bytes && rank < taken_.size(); ++rank)
      allotments_[rank].runs_light = taken_[rank] == 0 && take(rank, *host_.light_bytes);
    for_each_demand([&](size_t rank, size_t slot) {
      if (!host_.ranks[rank][slot].reserve) admit(rank, slot);
    });
    for_each_demand([&](size_t rank, size_t slot) {
      if (!allotments_[rank].runs_light) admit(rank, slot);
    });
    if (is_empty()) try_the_smallest();
    divide();
    return std::move(allotments_);
  }

 private:
  /// The first slot of every rank, then the second, and so on.
  template <class Visit>
  void for_each_demand(const Visit& visit) const {
    for (size_t slot = 0; slot < most_slots_; ++slot) {
      for (size_t rank = 0; rank < host_.ranks.size(); ++rank) {
        if (slot < host_.ranks[rank].size()) visit(rank, slot);
      }
    }
  }

  bool is_empty() const { return engines_ == 0; }

  /// The headroom is also for what the rank takes when it is idle.
  uint64_t claim(uint64_t taken) const {
    return taken == 0 ? 0 : with_headroom(host_.idle_bytes + taken) - host_.idle_bytes;
  }

  bool take(size_t rank, uint64_t bytes) {
    const uint64_t all = taken_[rank] + std::max<uint64_t>(bytes, 1);
    const uint64_t more = claim(all) - claim(taken_[rank]);
    if (more > left_ || host_.idle_bytes + claim(all) > host_.cap_bytes) return false;
    left_ -= more;
    taken_[rank] = all;
    ++engines_;
    return true;
  }

  void admit(size_t rank, size_t slot) {
    std::vector<bool>& runs = allotments_[rank].runs;
    if (!runs[slot]) runs[slot] = take(rank, host_.ranks[rank][slot].bytes);
  }

  /// Footprints are upper bounds, so an engine that seems too large may yet fit.
  void try_the_smallest() {
    std::pair<size_t, size_t> smallest;
    uint64_t least = UINT64_MAX;
    for_each_demand([&](size_t rank, size_t slot) {
      if (host_.ranks[rank][slot].bytes >= least) return;
      least = host_.ranks[rank][slot].bytes;
      smallest = {rank, slot};
    });
    assert(least != UINT64_MAX);
    allotments_[smallest.first].runs[smallest.second] = true;
    taken_[smallest.first] = 1;
  }

  /// All that the idle ranks leave goes to the engines, in proportion to their claims.
  void divide() {
    const uint64_t ranks = taken_.size();
    const uint64_t own = host_.bytes - std::min(host_.bytes, host_.formula_bytes);
    const uint64_t idle = std::min(host_.idle_bytes, own / ranks);
    const uint64_t claims =
        std::accumulate(taken_.begin(), taken_.end(), uint64_t{0},
                        [&](uint64_t sum, uint64_t taken) { return sum + claim(taken); });
    uint64_t room = own - ranks * idle;
    const double scale = static_cast<double>(room) / static_cast<double>(claims);
    for (size_t rank = 0; rank < ranks; ++rank) {
      const auto share = static_cast<uint64_t>(scale * static_cast<double>(claim(taken_[rank])));
      const uint64_t part = std::min(share, room);
      room -= part;
      allotments_[rank].bytes = idle + part;
    }
  }

  const HostDemands& host_;
  std::vector<Allotment> allotments_;
  std::vector<uint64_t> taken_;  // by each rank's engines
  uint64_t left_ = 0;
  size_t most_slots_ = 0;
  size_t engines_ = 0;
};

}  // namespace

std::optional<std::vector<Allotment>> allot_memory(const HostDemands& host) {
  assert(!host.ranks.empty());
  if (equal_parts_serve(host)) return std::nullopt;
  return Allotter(host).allot();
}

}  // namespace posse
