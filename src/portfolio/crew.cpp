#include "portfolio/crew.hpp"

#include <fmt/format.h>

#include "base/clock.hpp"
#include "base/memory_grant.hpp"

namespace posse {
namespace {

bool is_large(const Formula& formula) {
  return formula.literals().size() + formula.variables() > 2'000'000;
}

}  // namespace

Crew::Crew(const Job& job, uint32_t rank, std::vector<Slot> slots, const Host& host,
           ProofLog* proof)
    : job_(job),
      allows_threads_(host.allows_threads),
      limit_(memory_limit(job.settings.memory_limit, host.ranks)),
      scheduler_(slots.size()) {
  for (Slot& slot : slots) {
    const EngineId id{rank, static_cast<uint32_t>(seats_.size())};
    seats_.push_back({std::make_unique<Member>(job, id, std::move(slot), proof),
                      allows_threads_ && is_large(job.formula)});
  }
  Bulletin inherited;
  for (const Clause clause : job.start.clauses)
    inherited.clauses.add(clause, {EngineId::kEarlierRun, 0});
  inherited.elites = job.start.elites;
  deliver(inherited);
}

Crew::~Crew() {
  if (std::ranges::none_of(seats_, &Seat::aside)) return;
  try {
    while (!background_.wait(1)) continue;
  } catch (...) {
    // The fault of a search whose result nobody wants.
  }
  // A search is unwound on the thread on which it was paused.
  background_.start([this] {
    for (Seat& seat : seats_) {
      if (seat.aside) seat.member.reset();
    }
  });
}

bool Crew::runnable() const {
  return !verdict_ &&
         std::ranges::any_of(seats_, [](const Seat& seat) { return seat.member->runnable(); });
}

double Crew::longest_slice() const { return is_large(job_.formula) ? 0.005 : 0.001; }

std::optional<size_t> Crew::next_seat() {
  const auto runnable = [&](size_t i) { return member(i).runnable(); };
  const auto due = scheduler_.next(
      [&](size_t i) { return runnable(i) && member(i).slot().delay <= scheduler_.elapsed(); });
  return due ? due : scheduler_.next(runnable);
}

void Crew::run(Ticks slice) {
  if (relieve_memory()) return;
  if (const auto seat = next_seat()) begin_turn(*seat, slice);
}

void Crew::begin_turn(size_t seat, std::optional<Ticks> slice) {
  turn_ = Turn{seat, {}, {}, 0};
  const auto task = [this, slice, &engine = member(seat)] {
    if (slice)
      turn_->work = engine.work(*slice, limit_);
    else
      engine.shed();
  };
  if (!seats_[seat].aside) {
    task();
    return end_turn();
  }
  turn_->before = member(seat).report(false);
  background_.start([this, task] {
    const double before = cpu_seconds();
    task();
    turn_->background_seconds = cpu_seconds() - before;
  });
}

bool Crew::settle(double seconds) {
  if (turn_ && background_.wait(seconds)) end_turn();
  return !turn_;
}

void Crew::end_turn() {
  const Turn turn = *std::exchange(turn_, std::nullopt);
  Seat& seat = seats_[turn.seat];
  Member& engine = *seat.member;
  const EngineKind& kind = *engine.slot().engine.kind;
  background_seconds_ += turn.background_seconds;
  engine_seconds_ += turn.work.seconds;
  ticks_ += std::max<Ticks>(1, turn.work.ticks);
  scheduler_.charge(turn.work.booked, engine.weight());
  keep_better(best_, engine.best());
  verdict_ = engine.take_verdict();
  if (engine.was_shed())
    warnings_.insert(
        fmt::format("memory is short: {} is stopped (see {})", kind.name, limit_.setting));
  // Learned clauses can make a small formula as slow.
  constexpr double kSlowSeconds = 0.1;
  if (turn.work.seconds > kSlowSeconds && !engine.pinned()) seat.aside = allows_threads_;
}

bool Crew::relieve_memory() {
  const double now = wall_seconds();
  if (now < next_watch_) return false;
  const double used = limit_.used();
  // Asking the kernel this often costs a percent of the time, so only near the limit.
  next_watch_ = now + (used > 0.25 ? 0.004 : 0.05);
  const bool forgetting =
      std::ranges::any_of(seats_, [](const Seat& seat) { return seat.member->forgetting(); });
  const MemoryWatch::Relief relief = watch_.judge(used, forgetting);
  if (relief == MemoryWatch::Relief::Forget) {
    for (const Seat& seat : seats_) {
      if (seat.member->forget())
        warnings_.insert(
            fmt::format("memory is short: learned clauses are dropped (see {})", limit_.setting));
    }
  }
  if (relief != MemoryWatch::Relief::ShedEngine) return false;
  std::optional<size_t> least;
  for (size_t i = 0; i < seats_.size(); ++i) {
    if (member(i).alive() && (!least || member(i).slot().share <= member(*least).slot().share))
      least = i;
  }
  if (least) begin_turn(*least, std::nullopt);
  return least.has_value();
}

Digest Crew::gather(const Pace& pace) {
  Digest digest;
  digest.tally.ranks = 1;
  digest.warnings = std::exchange(warnings_, {});
  for (const Seat& seat : seats_) seat.member->gather(pace, digest);
  return digest;
}

void Crew::deliver(const Bulletin& bulletin) {
  for (const Seat& seat : seats_) seat.member->deliver(bulletin);
  if (!bulletin.elites.empty()) deliver_elites(bulletin.elites);
}

void Crew::deliver_elites(const std::vector<Elite>& fresh) {
  elites_ = merge(std::move(elites_), fresh);
  std::vector<std::shared_ptr<const Assignment>> unpacked;
  for (const Elite& elite : elites_)
    unpacked.push_back(std::make_shared<const Assignment>(elite.unpack()));
  for (const Seat& seat : seats_) {
    std::vector<std::shared_ptr<const Assignment>> others;
    for (size_t i = 0; i < elites_.size(); ++i) {
      if (elites_[i].origin != seat.member->id()) others.push_back(unpacked[i]);
    }
    seat.member->set_elites(std::move(others));
  }
}

Farewell Crew::close(bool wants_best) {
  // An appraisal reads the whole formula, and the time limit may have passed.
  constexpr size_t kMostLiteralsRead = 40'000'000;
  size_t appraisals = wants_best ? kMostLiteralsRead / (job_.formula.literals().size() + 1) : 0;
  Farewell farewell;
  for (size_t i = 0; i < seats_.size(); ++i) {
    if (turn_ && turn_->seat == i) {
      farewell.engines.push_back(turn_->before);
      continue;
    }
    farewell.engines.push_back(member(i).report(true));
    member(i).close(farewell);
    if (appraisals == 0) continue;
    --appraisals;
    member(i).appraise();
    keep_better(best_, member(i).best());
  }
  if (!job_.start.elites.empty()) keep_better(best_, job_.start.elites.front());
  if (wants_best) farewell.best = best_;
  farewell.warnings = std::move(warnings_);
  return farewell;
}

}  // namespace posse
