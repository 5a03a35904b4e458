#include "planning/host_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

#include "snapshot/flat_view.hpp"

namespace posse {
namespace {

/// What a rank takes without an engine: MPI's state, and its part of the libraries.
constexpr uint64_t kIdleRankBytes = 8 << 20;
/// It also passes on assignments, packed or as a model.
constexpr Footprint kIdleRankFootprint{.per_variable = 4};

/// For a rank of `auto` in which none of its own engines fits. It walks on the shared formula.
constexpr const char* kLightEngine = "probsat:original=true";

/// Someone who gives a rank more than the whole host seems to have knows better.
uint64_t memory_of(const Host& host, const Settings& settings) {
  return settings.host_memory > 0 ? settings.host_memory
                                  : std::max(host.memory, settings.memory_limit);
}

/// The limit of a rank with this `part` of the host's memory.
MemoryLimit limit_for(uint64_t part, const Settings& settings, const Host& host) {
  const uint64_t cap = settings.memory_limit;
  if (cap > 0 && cap <= part) return {.bytes = cap};
  MemoryLimit limit{.bytes = std::max<uint64_t>(part, 1),
                    .sharers = static_cast<uint32_t>(host.ranks.size()),
                    .setting = "--host-memory"};
  if (cap > 0) limit.resident.room = cap;
  // A limit that the caller has set is for the whole process.
  if (cap == 0 && settings.host_memory == 0) limit.caller = host.caller;
  return limit;
}

/// The same where memory is plentiful, and `--memory-limit` overrides what the system grants.
MemoryLimit usual_limit(uint64_t part, const Settings& settings, const Host& host) {
  if (settings.memory_limit > 0 && settings.host_memory == 0)
    return {.bytes = settings.memory_limit};
  return limit_for(part, settings, host);
}

Demand demand_of(const Slot& slot, const Job& job) {
  return {.bytes = footprint_bytes(slot.engine, job),
          .complete = slot.engine.complete(),
          .guest = slot.role != Role::Main,
          .reserve = slot.role == Role::Reserve};
}

bool drops_all_complete_engines(const HostDemands& demands,
                                const std::vector<Allotment>& allotments) {
  bool wanted = false;
  for (size_t rank = 0; rank < allotments.size(); ++rank) {
    for (size_t slot = 0; slot < demands.ranks[rank].size(); ++slot) {
      if (!demands.ranks[rank][slot].complete) continue;
      if (allotments[rank].runs[slot]) return false;
      wanted = true;
    }
  }
  return wanted;
}

/// The input and the snapshot lie once in the host's shared memory, as the formula does.
uint64_t inherited_bytes(const Job& job, const Host& host) {
  return kFormulaFootprint.bytes(size_of(job.input)) +
         (job.start.search ? FlatView(*job.start.search).bytes() : 0) +
         (host.ranks.front() == 0 ? job.epoch.first_rank_bytes : 0);
}

bool has_soft_limit(const Host& host) {
  return host.caller && host.caller->limit != CallerMemory::Limit::Firm;
}

}  // namespace

HostPlan::HostPlan(const Job& job, const Plan& plan, const Host& host) {
  assert(!host.ranks.empty());
  const Settings& settings = job.settings;
  const FormulaSize size = size_of(job.formula);
  const Slot light{parse_engine(kLightEngine), "fits in the memory that is left"};
  HostDemands demands{.ranks = {},
                      .bytes = memory_of(host, settings),
                      .formula_bytes = kFormulaFootprint.bytes(size) + inherited_bytes(job, host),
                      .idle_bytes = kIdleRankBytes + kIdleRankFootprint.bytes(size)};
  if (settings.memory_limit > 0) demands.cap_bytes = settings.memory_limit;
  if (settings.portfolio == "auto") demands.light_bytes = demand_of(light, job).bytes;
  for (const uint32_t rank : host.ranks) {
    Part& part = ranks_[rank] = {plan.slots(rank),
                                 usual_limit(demands.bytes / host.ranks.size(), settings, host)};
    std::vector<Demand>& wanted = demands.ranks.emplace_back();
    for (const Slot& slot : part.slots) wanted.push_back(demand_of(slot, job));
  }

  const auto allotments = allot_memory(demands);
  if (!allotments || (has_soft_limit(host) && drops_all_complete_engines(demands, *allotments)))
    return;
  size_t planned = 0;
  size_t running = 0;
  size_t lights = 0;
  size_t sleepers = 0;
  for (size_t i = 0; i < host.ranks.size(); ++i) {
    const Allotment& allotment = (*allotments)[i];
    Part& part = ranks_[host.ranks[i]];
    std::vector<Slot> kept;
    for (size_t slot = 0; slot < part.slots.size(); ++slot) {
      // A reserve that is left out is not worth a warning.
      const size_t counts = part.slots[slot].role == Role::Reserve ? 0 : 1;
      planned += counts;
      if (!allotment.runs[slot]) continue;
      running += counts;
      kept.push_back(std::move(part.slots[slot]));
    }
    if (allotment.runs_light) kept.push_back(light);
    lights += allotment.runs_light ? 1 : 0;
    sleepers += kept.empty() ? 1 : 0;
    part = {std::move(kept), limit_for(allotment.bytes, settings, host)};
  }
  if (running == planned) return;
  shortage_ = fmt::format(
      "memory is short: a host with {} MiB for {} ranks runs {} of its {} engines; ranks with a "
      "light engine instead: {}, asleep: {} (see --host-memory)",
      demands.bytes >> 20, host.ranks.size(), running, planned, lights, sleepers);
}

MemoryLimit reading_limit(const Settings& settings, const Host& host) {
  const uint64_t all = memory_of(host, settings);
  const uint64_t idle = std::min(kIdleRankBytes, all / host.ranks.size());
  return usual_limit(all - (host.ranks.size() - 1) * idle, settings, host);
}

}  // namespace posse
