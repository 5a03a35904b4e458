#include "runtime/slicer.hpp"

#include <fmt/format.h>

#include <cassert>

namespace posse {
namespace {

std::optional<Verdict> take_verdict(RankEngine& engine) {
  const Outcome outcome = engine.task.outcome();
  if (outcome != Outcome::Model && outcome != Outcome::Refuted) return std::nullopt;
  Verdict verdict;
  verdict.status = outcome == Outcome::Model ? Status::Satisfiable : Status::Unsatisfiable;
  verdict.winner = engine.id;
  verdict.model = std::move(engine.task.context().model);
  verdict.core = std::move(engine.task.context().core);
  return verdict;
}

}  // namespace

Slicer::Slicer(const Job& job, RankEngines& engines, const MemoryLimit& limit, bool allows_threads,
               Timeline* timeline)
    : job_(job),
      engines_(engines),
      timeline_(timeline),
      picker_(engines),
      memory_(engines, limit, warnings_),
      thread_(allows_threads && has_slow_steps(job.formula_size())) {}

Slicer::~Slicer() {
  if (!thread_.is_separate() || engines_.empty()) return;
  try {
    while (!thread_.wait(1)) continue;
  } catch (...) {
    // The fault of a search whose result nobody wants.
  }
  // A search is unwound on the thread on which it was paused.
  thread_.start([this] {
    for (RankEngine& engine : engines_) engine.task.cancel();
  });
}

bool Slicer::runnable() const {
  assert(!turn_);
  return !verdict_ && std::ranges::any_of(engines_, &EngineTask::runnable, &RankEngine::task);
}

void Slicer::run(Ticks slice) {
  assert(slice > 0 && !verdict_);
  if (RankEngine* excess = memory_.relieve())
    begin_turn({excess}, std::nullopt);
  else if (const auto pick = picker_.next())
    begin_turn(*pick, std::min(slice, pick->most_ticks));
}

void Slicer::begin_turn(EnginePicker::Pick pick, std::optional<Ticks> slice) {
  assert(!turn_ && pick.engine->task.alive());
  Turn& turn = turn_.emplace(Turn{pick});
  if (thread_.is_separate()) turn.before = pick.engine->report(false);
  thread_.start([this, slice, &turn] {
    if (slice)
      work(turn, *slice);
    else
      MemoryEnforcer::shed(*turn.pick.engine);
  });
  if (!thread_.is_separate()) end_turn();
}

/// An engine that would break the memory limit is shed.
void Slicer::work(Turn& turn, Ticks slice) const {
  RankEngine& engine = *turn.pick.engine;
  Context& context = engine.task.context();
  const Ticks ticks_before = context.meter.spent();
  const uint64_t flips_before = context.counters.flips;
  const bool was_forgetting = context.must_forget();
  const double before = cpu_seconds();
  try {
    const AllocationGuard guard(limit());
    engine.task.run(slice);
  } catch (const std::bad_alloc&) {
    MemoryEnforcer::shed(engine);
  } catch (const OutOfProofVariables& error) {
    engine.task.abandon();
    turn.hindrance = error.what();
  }
  turn.seconds = cpu_seconds() - before;
  turn.ticks = context.meter.spent() - ticks_before;
  turn.booked = job_.settings.deterministic ? static_cast<double>(turn.ticks) / kTicksPerSecond
                                            : turn.seconds;
  context.recording.stamp(engine.seconds, turn.seconds, flips_before, context.counters.flips);
  engine.seconds += turn.seconds;
  if (context.recording.is_simplifying) engine.simplifying_seconds += turn.seconds;
  engine.task.ports().age += turn.booked;
  if ((was_forgetting && !context.must_forget()) || (engine.visit_end && !engine.task.alive()))
    trim_heap();
  if (engine.task.outcome() != Outcome::NotYet) return;
  if (turn.pick.leaves && engine.task.ports().age >= engine.visit_end)
    engine.end_visit();
  else if (context.meter.spent() >= engine.appraisal_due)
    engine.appraise();
}

bool Slicer::settle(double seconds) {
  if (turn_ && thread_.wait(seconds)) end_turn();
  return !turn_;
}

void Slicer::end_turn() {
  const Turn turn = *std::exchange(turn_, std::nullopt);
  RankEngine& engine = *turn.pick.engine;
  engine_seconds_ += turn.seconds;
  if (timeline_ != nullptr) timeline_->add(engine.activity(), turn.seconds);
  ticks_ += std::max<Ticks>(1, turn.ticks);
  picker_.charge(turn.pick, turn.booked);
  keep_better(best_, engine.best);
  verdict_ = take_verdict(engine);
  if (!turn.hindrance.empty()) {
    warn(fmt::format("{} is stopped: {}; the share is larger on fewer ranks",
                     engine.slot.engine.kind->name, turn.hindrance));
  } else if (engine.lacks_memory) {
    if (memory_.on_shed(engine)) verdict_ = Verdict::unknown(Verdict::kOutOfMemory);
  } else if (engine.slot.repeats && !engine.task.alive()) {
    engine.task.restart();
  }
}

}  // namespace posse
