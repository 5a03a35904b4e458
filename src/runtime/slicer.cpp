#include "runtime/slicer.hpp"

#include <fmt/format.h>

#include <cassert>

#include "base/clock.hpp"
#include "base/memory_grant.hpp"

namespace posse {
namespace {

std::optional<Verdict> take_verdict(RankEngine& seat) {
  const Outcome outcome = seat.task.outcome();
  if (outcome != Outcome::Model && outcome != Outcome::Refuted) return std::nullopt;
  Verdict verdict;
  verdict.status = outcome == Outcome::Model ? Status::Satisfiable : Status::Unsatisfiable;
  verdict.winner = seat.id;
  verdict.model = std::move(seat.task.context().model);
  verdict.core = std::move(seat.task.context().core);
  return verdict;
}

bool is_forgetting(const RankEngine& seat) {
  return seat.task.alive() && seat.task.context().must_forget();
}

/// False if the engine has no learned clauses to drop.
bool ask_to_forget(RankEngine& seat) {
  const EngineSpec& engine = seat.slot.engine;
  const Counters& counters = seat.task.context().counters;
  if (!seat.task.alive() || !engine.kind->abilities.forgets(engine.options) ||
      counters.conflicts == 0)
    return false;
  seat.task.ports().forget_requests = counters.clause_sheddings + 1;
  return true;
}

void shed(RankEngine& seat) {
  seat.shed = true;
  seat.task.abandon();
  if (Resident* resident = seat.task.context().resident) resident->drop();
  trim_heap();
}

std::string remedies(const MemoryLimit& limit) {
  if (MemoryUse::now().files == 0) return limit.setting;
  return fmt::format("{}, and --scratch-dir: the proof log is held in memory", limit.setting);
}

}  // namespace

Slicer::Slicer(const Job& job, RankEngines& engines, const MemoryLimit& limit, bool allows_threads)
    : job_(job),
      engines_(engines),
      aside_(allows_threads && has_slow_steps(job.formula_size())),
      limit_(within_ulimits(limit)),
      scheduler_(engines.size()) {}

Slicer::~Slicer() {
  if (!aside_ || engines_.empty()) return;
  try {
    while (!background_.wait(1)) continue;
  } catch (...) {
    // The fault of a search whose result nobody wants.
  }
  // A search is unwound on the thread on which it was paused.
  background_.start([this] {
    for (RankEngine& seat : engines_) seat.task.cancel();
  });
}

bool Slicer::runnable() const {
  assert(!turn_);
  return !verdict_ &&
         std::ranges::any_of(engines_, [](const RankEngine& seat) { return seat.task.runnable(); });
}

void Slicer::run(Ticks slice) {
  assert(!turn_ && !verdict_);
  if (relieve_memory()) return;
  std::vector<Claim> claims;
  claims.reserve(engines_.size());
  for (const RankEngine& seat : engines_) claims.push_back({seat.slot.time, seat.history()});
  const std::vector<double> weights = weights_of(claims, scheduler_.elapsed());
  for (size_t i = 0; i < claims.size(); ++i) {
    if (claims[i].time.pooled && weights[i] > 0) scheduler_.reweigh(i, weights[i]);
  }
  if (const auto next = scheduler_.next([&](size_t i) { return weights[i] > 0; }))
    begin_turn({.seat = &engines_[*next], .weight = weights[*next]}, slice);
}

void Slicer::begin_turn(Turn begun, std::optional<Ticks> slice) {
  Turn& turn = turn_.emplace(std::move(begun));
  const auto task = [this, slice, &turn] {
    if (slice)
      work(turn, *slice);
    else
      shed(*turn.seat);
  };
  if (!aside_) {
    task();
    return end_turn();
  }
  turn.before = turn.seat->report(false);
  background_.start([task, &turn] {
    const double before = cpu_seconds();
    task();
    turn.background_seconds = cpu_seconds() - before;
  });
}

/// An engine that would break the memory limit is shed.
void Slicer::work(Turn& turn, Ticks slice) const {
  RankEngine& seat = *turn.seat;
  Context& context = seat.task.context();
  const Ticks ticks_before = context.meter.spent();
  const uint64_t flips_before = context.counters.flips;
  const bool was_forgetting = context.must_forget();
  const double before = cpu_seconds();
  try {
    const AllocationGuard guard(limit_);
    seat.task.run(slice);
  } catch (const std::bad_alloc&) {
    shed(seat);
  }
  turn.seconds = cpu_seconds() - before;
  turn.ticks = context.meter.spent() - ticks_before;
  turn.booked = job_.settings.deterministic ? static_cast<double>(turn.ticks) / kTicksPerSecond
                                            : turn.seconds;
  context.recording.stamp(seat.seconds, turn.seconds, flips_before, context.counters.flips);
  seat.seconds += turn.seconds;
  seat.task.ports().age += turn.booked;
  if (was_forgetting && !context.must_forget()) trim_heap();
  if (seat.task.outcome() == Outcome::NotYet && context.meter.spent() >= seat.appraisal_due)
    seat.appraise(job_.formula);
}

bool Slicer::settle(double seconds) {
  if (turn_ && background_.wait(seconds)) end_turn();
  return !turn_;
}

void Slicer::end_turn() {
  const Turn turn = *std::exchange(turn_, std::nullopt);
  RankEngine& seat = *turn.seat;
  background_seconds_ += turn.background_seconds;
  engine_seconds_ += turn.seconds;
  ticks_ += std::max<Ticks>(1, turn.ticks);
  const TimeShare& time = seat.slot.time;
  scheduler_.charge(turn.booked, time.pooled ? turn.weight : weight_of(time, seat.history()),
                    seat.task.ports().subtrees.joined);
  keep_better(best_, seat.best);
  verdict_ = take_verdict(seat);
  if (seat.shed) {
    warnings_.insert(fmt::format("memory is short: {} is stopped (see {})",
                                 seat.slot.engine.kind->name, remedies(limit_)));
  }
  // The local searches that are left might never end, and this caller would rather go over the
  // limit.
  const auto can_refute = [](const RankEngine& any) {
    return any.task.alive() && any.slot.engine.complete();
  };
  if (seat.shed && !verdict_ && limit_.caller &&
      limit_.caller->limit != CallerMemory::Limit::Firm && seat.slot.engine.complete() &&
      std::ranges::none_of(engines_, can_refute))
    verdict_ = Verdict::unknown(Verdict::kOutOfMemory);
}

bool Slicer::relieve_memory() {
  const double now = wall_seconds();
  if (now < next_watch_) return false;
  const double used = limit_.used();
  next_watch_ = now + MemoryWatch::seconds_to_next_look(used);
  const MemoryWatch::Relief relief =
      watch_.judge(used, std::ranges::any_of(engines_, is_forgetting));
  for (RankEngine& seat : engines_) {
    if (relief == MemoryWatch::Relief::Forget && ask_to_forget(seat)) {
      warnings_.insert(
          fmt::format("memory is short: learned clauses are dropped (see {})", remedies(limit_)));
    }
  }
  if (relief != MemoryWatch::Relief::ShedEngine) return false;
  // Reserves hold nothing yet, but there is no room for them any more.
  for (RankEngine& seat : engines_) {
    if (seat.is_dormant() && seat.task.alive()) seat.task.abandon();
  }
  RankEngine* least = nullptr;
  for (RankEngine& seat : engines_) {
    if (seat.task.alive() && (least == nullptr || seat.part <= least->part)) least = &seat;
  }
  if (least != nullptr) begin_turn({.seat = least}, std::nullopt);
  return least != nullptr;
}

}  // namespace posse
