#include "portfolio/rank.hpp"

#include <fmt/format.h>

#include "base/backoff.hpp"
#include "base/clock.hpp"

namespace posse {
namespace {

/// How long a slice on the second thread is waited for: between polls, and before stopping.
constexpr double kPollSeconds = 0.01;
constexpr double kLastWaitSeconds = 0.03;

}  // namespace

Rank::Rank(const Job& job, Transport& transport, Observer& observer, const Host& host)
    : job_(job),
      observer_(observer),
      links_(transport),
      proof_(job.settings.proving ? std::make_unique<ProofLog>(job.settings.scratch_dir) : nullptr),
      crew_(job, transport.rank(), Plan(job, transport.size()).slots(transport.rank()), host,
            proof_.get()),
      round_began_(wall_seconds()),
      child_digests_(links_.children()) {
  if (links_.is_root()) coordinator_.emplace(job);
  result_.memory_limit_bytes = crew_.memory_limit_bytes();
  if (proof_ && !proof_->fault().empty()) announce(Verdict::unknown(proof_->fault(), true));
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
    announce(Verdict::unknown(Verdict::kOutOfMemory));
  } catch (const std::exception& error) {
    if (phase_ != Phase::Searching) throw;
    announce(Verdict::unknown(fmt::format("internal error: {}", error.what()), true));
  }
  if (worked) own_seconds_ += cpu_seconds() - before;
  if (phase_ == Phase::Proving) worked = prove() || worked;
  if (phase_ == Phase::Stopping && links_.children_drained()) say_farewell();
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

void Rank::handle(uint32_t /*from*/, Bulletin bulletin) {
  if (phase_ != Phase::Searching) return;
  links_.send_down(bulletin);
  arrived_ = std::move(bulletin);
}

void Rank::handle(uint32_t /*from*/, Verdict verdict) {
  if (phase_ == Phase::Searching) announce(std::move(verdict));
}

void Rank::handle(uint32_t /*from*/, ProofRequest /*request*/) {
  if (phase_ < Phase::Proving) enter(Phase::Proving);
  if (relay_) relay_->on_request();
}

void Rank::handle(uint32_t from, ProofBatch batch) { relay_->on_batch(from, std::move(batch)); }

void Rank::handle(uint32_t /*from*/, const Stop& stop_message) { stop(stop_message.wants_best); }

void Rank::handle(uint32_t /*from*/, Farewell farewell) {
  result_.ranks = merge(std::move(result_.ranks), std::move(farewell));
}

bool Rank::search() {
  const bool settled = crew_.settle(kPollSeconds);
  if (settled && crew_.verdict() && !job_.settings.deterministic) {
    announce(*crew_.verdict());
    return true;
  }
  if (auto reason = observer_.interruption()) {
    announce(Verdict::unknown(std::move(*reason)));
    return true;
  }
  if (!settled) return true;

  round_ticks_ += crew_.take_ticks();
  const bool exchanged = exchange();
  if (phase_ != Phase::Searching || !crew_.runnable()) return exchanged;

  Ticks slice = to_ticks(std::min(crew_.longest_slice(), pace_.seconds / 2));
  if (job_.settings.deterministic) slice = std::min(slice, ticks_left());
  if (job_.settings.deterministic && slice == 0) return exchanged;
  crew_.run(slice);
  return true;
}

bool Rank::exchange() {
  const bool deterministic = job_.settings.deterministic;
  const bool begins = arrived_ && (!deterministic || ticks_left() == 0);
  if (begins) begin_round(*std::exchange(arrived_, std::nullopt));
  const bool children_reported =
      std::ranges::all_of(child_digests_, [](const auto& digest) { return digest.has_value(); });
  const bool gathers =
      !gathered_ && (deterministic ? ticks_left() == 0 : children_reported && time_is_up());
  if (gathers) gather();
  const bool sends = own_digest_ && children_reported;
  if (sends) send_digest();
  return begins || gathers || sends;
}

Ticks Rank::ticks_left() const {
  const Ticks due = to_ticks(gathered_ ? pace_.seconds : pace_.seconds - pace_.overlap);
  return crew_.runnable() ? due - std::min(due, round_ticks_) : 0;
}

bool Rank::time_is_up() const {
  return !crew_.runnable() || (round_ticks_ > 0 && wall_seconds() >= round_began_ + pace_.seconds);
}

void Rank::gather() {
  Digest& digest = own_digest_.emplace(crew_.gather(pace_));
  digest.verdict = crew_.verdict();
  digest.tally.simulated_seconds = busy_seconds() + simulated_wait_;
  if (proof_ && !proof_->fault().empty() && warned_.insert(proof_->fault()).second) {
    digest.warnings.insert(proof_->fault() + "; the search goes on without a proof");
  }
  gathered_ = true;
}

void Rank::send_digest() {
  Digest digest = *std::exchange(own_digest_, std::nullopt);
  for (auto& child : child_digests_)
    digest = merge(std::move(digest), *std::exchange(child, std::nullopt));
  if (links_.is_root())
    conclude_round(std::move(digest));
  else
    links_.send_up(std::move(digest));
}

void Rank::conclude_round(Digest digest) {
  warn(digest.warnings);
  auto conclusion = coordinator_->conclude_round(std::move(digest));
  if (proof_) {
    // Joins rest on what other ranks logged in the round that has ended.
    proof_->begin_next_round();
    for (const Cube& cube : coordinator_->subtrees().joins()) proof_->add(negation(cube));
  }
  if (auto* verdict = std::get_if<Verdict>(&conclusion)) return announce(std::move(*verdict));

  auto& bulletin = std::get<Bulletin>(conclusion);
  const bool surveyed = pace_.survey;
  bulletin.pace.survey = job_.settings.checkpointing && !surveyed && observer_.checkpoint_due();
  bulletin.simulated_seconds = coordinator_->progress().critical_path_seconds;
  links_.send_down(bulletin);
  arrived_ = std::move(bulletin);
  if (surveyed) observer_.on_checkpoint(coordinator_->checkpoint());
  observer_.on_progress(coordinator_->progress());
}

void Rank::begin_round(const Bulletin& bulletin) {
  if (proof_ && !links_.is_root()) proof_->begin_next_round();
  crew_.deliver(bulletin);
  pace_ = bulletin.pace;
  round_began_ = wall_seconds();
  round_ticks_ = 0;
  gathered_ = false;
  simulated_wait_ = std::max(simulated_wait_, bulletin.simulated_seconds - busy_seconds());
}

void Rank::warn(const std::set<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    if (warned_.insert(warning).second) observer_.on_warning(warning);
  }
}

void Rank::enter(Phase phase) {
  if (phase_ == Phase::Searching) stopped_at_ = epoch_seconds();
  if (phase == Phase::Proving) relay_.emplace(*proof_, links_, observer_);
  phase_ = phase;
}

void Rank::announce(Verdict verdict) {
  if (coordinator_ && coordinator_->held() && !verdict.failed) verdict = *coordinator_->held();
  if (verdict.reached_at == 0) verdict.reached_at = epoch_seconds();
  if (!links_.is_root()) {
    enter(Phase::Halted);
    return links_.send_up(std::move(verdict));
  }
  result_.verdict = std::move(verdict);
  result_.progress = coordinator_->progress();
  if (proof_ && result_.verdict.status == Status::Unsatisfiable)
    enter(Phase::Proving);
  else
    stop(result_.verdict.status != Status::Satisfiable);
  observer_.on_verdict(result_.verdict);
  // A better one follows, unless a rank is lost or the process is killed first.
  if (ends_with_checkpoint()) observer_.on_checkpoint(coordinator_->checkpoint());
}

bool Rank::prove() {
  if (!crew_.settle(kPollSeconds)) return true;
  const bool worked = relay_->step();
  if (relay_->ended()) {
    result_.proved = relay_->whole();
    result_.proof_fault = relay_->fault();
    stop(true);
  }
  return worked;
}

void Rank::stop(bool wants_best) {
  enter(Phase::Stopping);
  links_.send_stop(wants_best);
  try {
    crew_.settle(kLastWaitSeconds);
  } catch (const std::exception& error) {
    observer_.on_event(fmt::format("a fault after the verdict: {}", error.what()));
  }
  Farewell own = crew_.close(wants_best);
  own.stopped_at = stopped_at_;
  own.hosts = {host_name()};
  own.traffic = links_.traffic();
  own.traffic.rank_seconds = std::max(0.0, busy_seconds() - crew_.engine_seconds());
  own.peak_rank_bytes = peak_resident_bytes();
  for (const EngineReport& engine : own.engines) {
    observer_.on_event(
        fmt::format("engine {} ({}) stopped after {:.3f} s: {} flips, {} nodes, {} conflicts",
                    engine.id.slot, engine.name, engine.seconds, engine.counters.flips,
                    engine.counters.nodes, engine.counters.conflicts));
  }
  result_.ranks = merge(std::move(own), std::move(result_.ranks));
}

void Rank::say_farewell() {
  phase_ = Phase::Closing;
  Farewell& all = result_.ranks;
  const auto salvage = [&](std::optional<Digest>& unsent) {
    if (!unsent) return;
    all.warnings.merge(unsent->warnings);
    if (job_.settings.checkpointing) add_refuted(all, std::move(unsent->subtrees));
  };
  std::ranges::for_each(child_digests_, salvage);
  salvage(own_digest_);
  if (!links_.is_root()) return links_.send_farewell(std::exchange(all, {}));
  warn(all.warnings);
  if (ends_with_checkpoint())
    observer_.on_checkpoint(coordinator_->checkpoint(all.refuted, all.best));
}

bool Rank::ends_with_checkpoint() const {
  return job_.settings.checkpointing && result_.verdict.status == Status::Unknown &&
         !result_.verdict.failed;
}

}  // namespace posse
