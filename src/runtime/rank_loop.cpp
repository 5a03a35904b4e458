#include "runtime/rank_loop.hpp"

#include <fmt/format.h>

#include <cassert>

#include "base/backoff.hpp"
#include "base/clock.hpp"
#include "posse/error.hpp"
#include "proof/parts.hpp"
#include "runtime/final_report.hpp"

namespace posse {
namespace {

/// How long a slice on the second thread is waited for: between polls, and before stopping.
constexpr double kPollSeconds = 0.01;
constexpr double kLastWaitSeconds = 0.03;

uint32_t ranks_of(const Job& job, const Transport& transport) {
  return job.epoch.ranks.value_or(transport.size());
}

HostPlan plan_for(const Job& job, const Transport& transport, Host host) {
  const uint32_t ranks = ranks_of(job, transport);
  if (host.ranks.empty()) host.ranks = {transport.rank()};
  std::erase_if(host.ranks, [&](uint32_t rank) { return rank >= ranks; });
  return {job, Plan(job, ranks), host};
}

/// Why the rank could not keep its share of the proof, which is better known before the search.
std::string fault_of_proof(const ProofLog& log, const Settings& settings) {
  if (!log.fault().empty() || settings.proof_parts.empty()) return log.fault();
  return fault_of_parts_folder(settings.proof_parts);
}

std::optional<Timeline> timeline_for(const Job& job, const Transport& transport) {
  if (!job.settings.timeline) return std::nullopt;
  Timeline timeline = Timeline::of_rank(transport.rank(), transport.size());
  if (!job.settings.deterministic) timeline.began_at = unix_seconds();
  return timeline;
}

}  // namespace

RankLoop::RankLoop(const Job& job, Transport& transport, Observer& observer, const Host& host,
                   const Borrowed& borrowed)
    : RankLoop(job, transport, observer, plan_for(job, transport, host), host.allows_threads,
               borrowed) {}

RankLoop::RankLoop(const Job& job, Transport& transport, Observer& observer, const HostPlan& plan,
                   bool allows_threads, const Borrowed& borrowed)
    : job_(job),
      observer_(observer),
      checkpointer_(borrowed.checkpointer),
      links_(transport, ranks_of(job, transport)),
      proof_(job.settings.proving
                 ? std::make_unique<ProofLog>(job.settings.scratch_dir,
                                              ProofVariables(links_.rank(), links_.ranks(),
                                                             job.epoch.proof_variables.value_or(0)),
                                              job.settings.lrat)
                 : nullptr),
      engines_(engines_of(job, transport.rank(), plan.slots(transport.rank()), proof_.get(),
                          borrowed.residents)),
      timeline_(timeline_for(job, transport)),
      slicer_(job, engines_, plan.limit(transport.rank()), allows_threads,
              timeline_ ? &*timeline_ : nullptr),
      router_(job, engines_),
      rounds_(job, links_, slicer_, router_, proof_.get()),
      saver_(links_, engines_, slicer_, proof_.get(), checkpointer_) {
  assert(links_.is_root() || (checkpointer_ == nullptr && borrowed.saved_proof == nullptr));
  if (links_.is_root()) leader_.emplace(job, observer, proof_.get(), checkpointer_);
  if (proof_) proof_->hold_to(slicer_.limit());
  if (job.epoch.proof_variables) resume_proof(borrowed.saved_proof);
  if (!plan.shortage().empty()) slicer_.warn(plan.shortage());
  result_.memory_limit_bytes = slicer_.limit().bytes;
  if (std::string fault = proof_ ? fault_of_proof(*proof_, job.settings) : ""; !fault.empty())
    announce(Verdict::unknown(std::move(fault), true));
  else if (job.start.is_refuted())
    repeat_refutation();
}

void RankLoop::repeat_refutation() {
  if (!links_.is_root()) return enter(Phase::Halted);
  Verdict verdict;
  verdict.status = Status::Unsatisfiable;
  verdict.winner = {EngineId::kEarlierRun, 0};
  announce(std::move(verdict));
}

/// The earlier epochs are round 0 of rank 0's log.
void RankLoop::resume_proof(SavedProof* saved) {
  assert(proof_ && links_.is_root() == (saved != nullptr));
  if (saved != nullptr) std::move(*saved).hand_over(*proof_);
  proof_->begin_next_round();
  if (!links_.is_root() && !job_.start.is_refuted())
    note_inherited(job_.start, job_.epoch.is_simplified ? &job_.formula : nullptr, job_.input,
                   *proof_);
}

void RankLoop::run() {
  Backoff backoff;
  for (Activity activity = step(); activity != Activity::Done; activity = step()) {
    if (activity == Activity::Waiting)
      backoff.sleep();
    else
      backoff.reset();
  }
}

RankLoop::Activity RankLoop::step() {
  const double before = cpu_seconds();
  bool worked = false;
  try {
    worked = receive();
    worked = (phase_ == Phase::Searching && search()) || worked;
  } catch (const std::bad_alloc&) {
    if (phase_ != Phase::Searching) throw;
    announce(Verdict::unknown(Verdict::kOutOfMemory));
  } catch (const UserError& error) {
    if (phase_ != Phase::Searching) throw;
    announce(Verdict::unknown(error.what(), true));
  } catch (const std::exception& error) {
    if (phase_ != Phase::Searching) throw;
    announce(Verdict::unknown(fmt::format("internal error: {}", error.what()), true));
  }
  if (worked) own_seconds_ += cpu_seconds() - before;
  if (phase_ == Phase::Halted || phase_ == Phase::Saving) worked = save() || worked;
  if (phase_ == Phase::Proving) worked = prove() || worked;
  if (timeline_ && phase_ < Phase::Stopping) note_time();
  if (phase_ == Phase::Stopping && links_.children_drained()) send_report();
  if (phase_ == Phase::Closing && links_.closed()) return Activity::Done;
  return worked ? Activity::Worked : Activity::Waiting;
}

void RankLoop::note_time() {
  if (slicer_.busy_engine() != nullptr) return;
  timeline_->add(kExchange, exchange_seconds() - noted_exchange_seconds_);
  noted_exchange_seconds_ = std::max(noted_exchange_seconds_, exchange_seconds());
  if (!timeline_->began_at)
    return timeline_->fill(kWaiting, busy_seconds() + rounds_.simulated_wait());
  const std::string_view rest = phase_ == Phase::Proving  ? "proof"
                                : phase_ == Phase::Saving ? "saving"
                                                          : kWaiting;
  timeline_->fill(rest, wall_seconds() - began_);
}

bool RankLoop::receive() {
  bool any = false;
  while (std::optional<Envelope> envelope = links_.poll()) {
    any = true;
    std::visit([&](auto& message) { handle(envelope->from, std::move(message)); },
               envelope->message);
  }
  return any;
}

void RankLoop::handle(uint32_t from, Digest digest) { rounds_.on_digest(from, std::move(digest)); }

void RankLoop::handle(uint32_t /*from*/, Bulletin bulletin) {
  if (phase_ == Phase::Searching) take_bulletin(std::move(bulletin));
}

void RankLoop::handle(uint32_t /*from*/, Verdict verdict) {
  if (phase_ == Phase::Searching) announce(std::move(verdict));
}

void RankLoop::handle(uint32_t /*from*/, const SaveRequest& request) {
  if (request.last && phase_ < Phase::Saving) enter(Phase::Saving);
  if (phase_ <= Phase::Saving) saver_.on_request(request);
}

void RankLoop::handle(uint32_t from, SavedPart part) {
  // An answer gives up the save that is under way.
  if (phase_ <= Phase::Saving) saver_.on_part(from, std::move(part));
}

void RankLoop::handle(uint32_t /*from*/, SnapshotPiece piece) {
  if (phase_ <= Phase::Saving) saver_.on_piece(std::move(piece));
}

void RankLoop::handle(uint32_t /*from*/, ProofRequest /*request*/) {
  if (phase_ < Phase::Proving) enter(Phase::Proving);
  if (relay_) relay_->on_request();
}

void RankLoop::handle(uint32_t from, ProofNeeds needs) {
  // Stop may have overtaken it.
  if (phase_ == Phase::Proving) relay_->on_needs(from, std::move(needs));
}

void RankLoop::handle(uint32_t from, ProofBatch batch) { relay_->on_batch(from, std::move(batch)); }

void RankLoop::handle(uint32_t /*from*/, const Stop& order) {
  if (order.epoch_follows) result_.verdict = Verdict::at(Verdict::End::OfEpoch);
  stop(order);
}

void RankLoop::handle(uint32_t /*from*/, FinalReport report) {
  result_.ranks = merge(std::move(result_.ranks), std::move(report));
}

bool RankLoop::search() {
  const bool settled = slicer_.settle(kPollSeconds);
  if (settled && slicer_.verdict() && !job_.settings.deterministic) {
    announce(*slicer_.verdict());
    return true;
  }
  if (auto reason = observer_.interruption()) {
    announce(Verdict::unknown(std::move(*reason)));
    return true;
  }
  if (settled && proof_ && !proof_->shortage().empty()) {
    slicer_.warn(proof_->shortage());
    announce(Verdict::unknown(Verdict::kOutOfMemory));
    return true;
  }
  if (!settled) {
    rounds_.step_without_engines();
    if (auto digest = rounds_.take_whole_digest()) answer_round(std::move(*digest));
    return true;
  }

  const bool saved = saver_.step();
  assert(!saver_.owes_a_cut());
  const bool exchanged = rounds_.step(busy_seconds());
  if (auto digest = rounds_.take_whole_digest()) answer_round(std::move(*digest));
  // A save comes before the search, which would else make steps faster than they leave.
  const bool searches = phase_ == Phase::Searching && !(saved && rounds_.has_searched());
  const Ticks slice = searches ? rounds_.next_slice() : 0;
  if (slice > 0) slicer_.run(slice);
  return saved || exchanged || slice > 0;
}

void RankLoop::take_bulletin(Bulletin bulletin) {
  if (bulletin.save) saver_.begin(*bulletin.save);
  rounds_.on_bulletin(std::move(bulletin));
}

void RankLoop::answer_round(Digest digest) {
  auto conclusion = leader_->conclude_round(std::move(digest), rounds_.pace());
  if (auto* bulletin = std::get_if<Bulletin>(&conclusion)) take_bulletin(std::move(*bulletin));
  // This must not delay the bulletin.
  rounds_.count_work(leader_->pass_models_on());
  if (auto* verdict = std::get_if<Verdict>(&conclusion)) return announce(std::move(*verdict));
  observer_.on_progress(leader_->progress());
}

void RankLoop::enter(Phase phase) {
  assert(phase > phase_);
  if (phase_ == Phase::Searching) stopped_at_ = unix_seconds();
  if (phase == Phase::Proving) relay_.emplace(job_, *proof_, links_, observer_);
  phase_ = phase;
}

void RankLoop::announce(Verdict verdict) {
  if (leader_) verdict = leader_->decide(std::move(verdict));
  if (verdict.reached_at == 0) verdict.reached_at = unix_seconds();
  if (!links_.is_root()) {
    enter(Phase::Halted);
    return links_.send_up(std::move(verdict));
  }
  result_.verdict = std::move(verdict);
  result_.progress = leader_->progress();
  if (checkpointer_ != nullptr && checkpointer_->saves_after(result_.verdict))
    enter(Phase::Saving);
  else if (wants_proof())
    enter(Phase::Proving);
  else
    stop({.wants_best = result_.verdict.status != Status::Satisfiable});
  leader_->on_verdict(result_.verdict);
}

bool RankLoop::save() {
  const bool worked = saver_.step();
  if (!links_.is_root() || checkpointer_->is_collecting()) return worked;
  if (!checkpointer_->has_collected_last()) {
    saver_.begin(checkpointer_->begin_last(result_.verdict));
  } else if (wants_proof()) {
    checkpointer_->write_refutation();
    enter(Phase::Proving);
  } else {
    stop({.wants_best = true, .epoch_follows = result_.verdict.end == Verdict::End::OfEpoch});
  }
  return true;
}

bool RankLoop::prove() {
  if (!slicer_.settle(kPollSeconds)) return true;
  const bool worked = relay_->step();
  if (relay_->ended()) {
    result_.proved = relay_->whole();
    result_.proof_fault = relay_->fault();
    stop({.wants_best = true});
  }
  return worked;
}

void RankLoop::stop(const Stop& order) {
  enter(Phase::Stopping);
  links_.send_stop(order);
  try {
    slicer_.settle(kLastWaitSeconds);
  } catch (const std::exception& error) {
    observer_.on_event(fmt::format("a fault after the verdict: {}", error.what()));
  }
  FinalReport own = report_of_engines(job_, engines_, slicer_, order.wants_best);
  own.stopped_at = stopped_at_;
  own.hosts = {host_name()};
  own.traffic = links_.traffic();
  own.traffic.seconds = own.traffic.rank_seconds = exchange_seconds();
  if (timeline_) own.timelines = {*timeline_};
  own.peak_rank_bytes = peak_resident_bytes();
  for (const EngineReport& engine : own.engines) {
    observer_.on_event(
        fmt::format("engine {} ({}) stopped after {:.3f} s: {} flips, {} nodes, {} conflicts",
                    engine.id.slot, engine.name, engine.seconds, engine.counters.flips,
                    engine.counters.nodes, engine.counters.conflicts));
  }
  if (proof_ && !own.engines.empty() && slicer_.busy_engine() == nullptr)
    observer_.on_event(fmt::format("the proof log took {} bytes", proof_->bytes()));
  result_.ranks = merge(std::move(own), std::move(result_.ranks));
}

void RankLoop::send_report() {
  enter(Phase::Closing);
  for (Digest& digest : rounds_.take_unsent()) salvage(job_, std::move(digest), result_.ranks);
  if (leader_)
    leader_->on_end(result_.verdict, result_.ranks);
  else
    links_.send_final_report(std::exchange(result_.ranks, {}));
}

}  // namespace posse
