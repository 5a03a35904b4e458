#pragma once

#include "base/host.hpp"
#include "base/memory.hpp"
#include "planning/memory_policy.hpp"
#include "planning/plan.hpp"

namespace posse {

/// The plan for the ranks of one host, cut down to what its memory holds.
///
/// It only takes engines away from the Plan, or adds a local search. So whatever other hosts do, no
/// second engine comes to define an owner's variables in a proof.
class HostPlan {
 public:
  HostPlan(const Job& job, const Plan& plan, const Host& host);

  bool has(uint32_t rank) const { return ranks_.contains(rank); }
  /// For a rank of this host. One without a slot sleeps: it only passes messages on.
  const std::vector<Slot>& slots(uint32_t rank) const { return ranks_.at(rank).slots; }
  /// Before any `ulimit`.
  const MemoryLimit& limit(uint32_t rank) const { return ranks_.at(rank).limit; }
  /// What was left out, as a sentence for people; empty if nothing.
  const std::string& shortage() const { return shortage_; }

 private:
  struct Part {
    std::vector<Slot> slots;
    MemoryLimit limit;
  };

  std::map<uint32_t, Part> ranks_;
  std::string shortage_;
};

/// Rank 0's limit while it reads the formula, when the other ranks hold next to nothing.
MemoryLimit reading_limit(const Settings& settings, const Host& host);

}  // namespace posse
