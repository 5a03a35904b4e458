#include "runtime/memory_enforcer.hpp"

#include <fmt/format.h>

#include <cassert>

#include "base/clock.hpp"
#include "base/memory_grant.hpp"
#include "proof/log.hpp"

namespace posse {
namespace {

bool is_forgetting(const RankEngine& engine) {
  return engine.task.alive() && engine.task.context().must_forget();
}

bool can_refute(const RankEngine& engine) {
  return engine.task.alive() && engine.slot.engine.complete();
}

/// False if the engine has no learned clauses to drop.
bool ask_to_forget(RankEngine& engine) {
  const EngineSpec& spec = engine.slot.engine;
  const Counters& counters = engine.task.context().counters;
  if (!engine.task.alive() || !spec.kind->abilities.forgets(spec.options) ||
      counters.conflicts == 0)
    return false;
  engine.task.ports().forget_requests = counters.clause_sheddings + 1;
  return true;
}

}  // namespace

MemoryEnforcer::MemoryEnforcer(RankEngines& engines, const MemoryLimit& limit,
                               std::set<std::string>& warnings)
    : engines_(engines),
      limit_(within_ulimits(limit)),
      warnings_(warnings),
      comebacks_(engines.size()),
      began_(wall_seconds()) {}

RankEngine* MemoryEnforcer::relieve() {
  const double now = wall_seconds();
  if (now < next_look_) return nullptr;
  const double used = limit_.used();
  next_look_ = now + MemoryWatch::seconds_to_next_look(used);
  const auto relief = watch_.judge(used, std::ranges::any_of(engines_, is_forgetting));
  const double regrowth = watch_.regrowth(now - began_);
  for (RankEngine& engine : engines_) {
    engine.task.ports().regrowth *= regrowth;
    if (relief == MemoryWatch::Relief::Forget && ask_to_forget(engine))
      warn("learned clauses are dropped");
  }
  if (relief != MemoryWatch::Relief::ShedEngine || engines_.empty()) return nullptr;
  // Then the run ends, and its checkpoint needs the engines.
  if (ProofLog* log = engines_.front().task.context().proof; log != nullptr && log->take_blame())
    return nullptr;
  RankEngine* least = nullptr;
  for (RankEngine& engine : engines_) {
    // Reserves hold nothing yet, but there is no room for them now.
    if (engine.is_dormant() && engine.task.alive()) {
      engine.lacks_memory = true;
      engine.task.abandon();
    }
    if (engine.task.alive() && (least == nullptr || engine.part <= least->part)) least = &engine;
  }
  return least;
}

void MemoryEnforcer::shed(RankEngine& engine) {
  engine.shed = engine.lacks_memory = true;
  engine.task.abandon();
  if (Resident* resident = engine.task.context().resident) resident->drop();
  trim_heap();
}

bool MemoryEnforcer::on_shed(const RankEngine& engine) {
  assert(engine.lacks_memory && !engine.task.alive());
  warn(fmt::format("{} is stopped", engine.slot.engine.kind->name));
  // The local searches that are left might never end, and this caller would rather go over the
  // limit.
  return limit_.caller && limit_.caller->limit != CallerMemory::Limit::Firm &&
         engine.slot.engine.complete() && std::ranges::none_of(engines_, can_refute);
}

void MemoryEnforcer::readmit() {
  constexpr double kSecondsBetweenLooks = 0.1;
  if (std::ranges::none_of(engines_, &RankEngine::lacks_memory)) return;
  const double now = wall_seconds();
  if (now < next_readmission_) return;
  next_readmission_ = now + kSecondsBetweenLooks;
  const double used = limit_.used();
  for (size_t i = 0; i < engines_.size(); ++i) {
    RankEngine& engine = engines_[i];
    if (!engine.lacks_memory ||
        !comebacks_[i].is_due({now, engine.task.ports().age, used, limit_.used(engine.footprint)}))
      continue;
    engine.lacks_memory = false;
    engine.task.restart();
    // The next look sees what this one has taken.
    return;
  }
}

void MemoryEnforcer::warn(std::string_view what) {
  const char* const also =
      MemoryUse::now().files == 0 ? "" : ", and --scratch-dir: the proof log is held in memory";
  warnings_.insert(fmt::format("memory is short: {} (see {}{})", what, limit_.setting, also));
}

}  // namespace posse
