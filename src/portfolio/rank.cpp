#include "portfolio/rank.hpp"

#include <fmt/core.h>

#include "base/backoff.hpp"
#include "base/clock.hpp"
#include "base/host.hpp"

namespace posse {
namespace {

constexpr double kLongestSlice = 0.001;

}  // namespace

Rank::Rank(const Job& job, Transport& transport, Observer& observer)
    : job_(job),
      observer_(observer),
      links_(transport),
      crew_(job, transport.rank(),
            Plan(job.settings, job.formula, transport.size()).slots(transport.rank())),
      round_began_(wall_seconds()),
      child_digests_(links_.children()) {
  for (const EngineReport& engine : crew_.reports()) {
    observer_.on_event(fmt::format("engine {} is {}", engine.id.slot, engine.name));
  }
}

void Rank::run() {
  Backoff backoff;
  for (Activity activity = step(); activity != Activity::Done; activity = step()) {
    if (activity == Activity::Waiting)
      backoff.sleep();
    else
      backoff.reset();
  }
}

Rank::Activity Rank::step() {
  const double before = cpu_seconds();
  bool worked = false;
  try {
    worked = receive();
    worked = (phase_ == Phase::Searching && search()) || worked;
  } catch (const std::bad_alloc&) {
    if (phase_ != Phase::Searching) throw;
    announce(Verdict::unknown("out of memory"));
  } catch (const std::exception& error) {
    if (phase_ != Phase::Searching) throw;
    announce(Verdict::unknown(error.what(), true));
  }
  if (worked) busy_seconds_ += cpu_seconds() - before;

  if (phase_ == Phase::Stopping && links_.children_drained()) {
    if (!links_.is_root()) links_.send_farewell(std::exchange(result_.ranks, {}));
    phase_ = Phase::Closing;
  }
  if (phase_ == Phase::Closing && links_.closed()) return Activity::Done;
  return worked ? Activity::Worked : Activity::Waiting;
}

bool Rank::receive() {
  bool any = false;
  while (std::optional<Envelope> envelope = links_.poll()) {
    any = true;
    std::visit([&](auto& message) { handle(envelope->from, std::move(message)); },
               envelope->message);
  }
  return any;
}

void Rank::handle(uint32_t from, Digest digest) {
  child_digests_[links_.child_index(from)] = std::move(digest);
}

void Rank::handle(uint32_t /*from*/, const Bulletin& bulletin) {
  if (phase_ == Phase::Searching) begin_round(bulletin);
}

void Rank::handle(uint32_t /*from*/, Verdict verdict) {
  if (phase_ == Phase::Searching) announce(std::move(verdict));
}

void Rank::handle(uint32_t /*from*/, const Stop& stop_message) { stop(stop_message.wants_best); }

void Rank::handle(uint32_t /*from*/, Farewell farewell) {
  result_.ranks = merge(std::move(result_.ranks), std::move(farewell));
}

bool Rank::search() {
  if (auto reason = observer_.interruption()) {
    announce(Verdict::unknown(std::move(*reason)));
    return true;
  }
  const bool children_reported =
      std::ranges::all_of(child_digests_, [](const auto& digest) { return digest.has_value(); });
  const bool finish = !digest_sent_ && children_reported && round_is_over();
  if (finish) finish_round();
  if (phase_ != Phase::Searching || !may_search()) return finish;

  Ticks slice = to_ticks(std::min(kLongestSlice, pace_.seconds / 2));
  if (job_.settings.deterministic) slice = std::min(slice, to_ticks(pace_.seconds) - round_ticks_);
  round_ticks_ += std::max<Ticks>(1, crew_.run(slice));
  if (crew_.verdict() && !job_.settings.deterministic) announce(*crew_.verdict());
  return true;
}

bool Rank::may_search() const {
  return crew_.runnable() && !(job_.settings.deterministic && round_is_over());
}

bool Rank::round_is_over() const {
  if (!crew_.runnable()) return true;
  if (job_.settings.deterministic) return round_ticks_ >= to_ticks(pace_.seconds);
  return round_ticks_ > 0 && wall_seconds() >= round_began_ + pace_.seconds;
}

void Rank::finish_round() {
  Digest digest = crew_.gather(pace_.share);
  digest.verdict = crew_.verdict();
  digest.tally.slowest_seconds =
      busy_seconds_ - std::exchange(seconds_at_last_digest_, busy_seconds_);
  for (auto& child : child_digests_) {
    digest = merge(std::move(digest), *std::exchange(child, std::nullopt));
  }
  digest_sent_ = true;
  if (!links_.is_root()) return links_.send_up(std::move(digest));

  auto conclusion = coordinator_.conclude_round(std::move(digest));
  if (auto* verdict = std::get_if<Verdict>(&conclusion)) return announce(std::move(*verdict));
  begin_round(std::get<Bulletin>(conclusion));
  observer_.on_progress(coordinator_.progress(), coordinator_.subtrees().cover());
}

void Rank::begin_round(const Bulletin& bulletin) {
  links_.send_down(bulletin);
  crew_.deliver(bulletin);
  pace_ = bulletin.pace;
  round_began_ = wall_seconds();
  round_ticks_ = 0;
  digest_sent_ = false;
}

void Rank::announce(Verdict verdict) {
  if (verdict.reached_at == 0) verdict.reached_at = epoch_seconds();
  if (!links_.is_root()) {
    phase_ = Phase::Halted;
    return links_.send_up(std::move(verdict));
  }
  result_.verdict = std::move(verdict);
  result_.progress = coordinator_.progress();
  stop(result_.verdict.status != Status::Satisfiable);
  observer_.on_verdict(result_.verdict);
}

void Rank::stop(bool wants_best) {
  phase_ = Phase::Stopping;
  links_.send_stop(wants_best);
  Farewell own;
  own.stopped_at = epoch_seconds();
  own.engines = crew_.reports();
  own.falsifications = crew_.falsifications();
  own.hosts = {host_name()};
  if (wants_best) own.best = crew_.best();
  own.traffic = links_.traffic();
  own.traffic.rank_seconds = std::max(0.0, busy_seconds_ - crew_.seconds());
  own.peak_rank_bytes = peak_resident_bytes();
  for (const EngineReport& engine : own.engines) {
    observer_.on_event(
        fmt::format("engine {} ({}) stopped after {:.3f} s: {} flips, {} nodes, {} conflicts",
                    engine.id.slot, engine.name, engine.seconds, engine.counters.flips,
                    engine.counters.nodes, engine.counters.conflicts));
  }
  result_.ranks = merge(std::move(own), std::move(result_.ranks));
}

}  // namespace posse
