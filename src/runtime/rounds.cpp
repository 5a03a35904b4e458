#include "runtime/rounds.hpp"

#include <cassert>

#include "base/clock.hpp"

namespace posse {
namespace {

void note_imports(const SharedClauses& shared, uint32_t rank, ProofLog& log) {
  for (uint32_t i = 0; i < shared.clauses.size(); ++i) {
    if (shared.origins[i].rank != rank) log.note_import(shared.clauses[i], shared.origins[i].rank);
  }
}

/// Saves and boundaries count on what each engine does about this very bulletin.
bool is_for_engines(const Bulletin& bulletin) {
  return bulletin.snapshot_engine || bulletin.save || bulletin.pace.closing ||
         bulletin.pace.report_partial_cubes;
}

Digest figures_of(const Digest& digest) {
  Digest figures;
  figures.tally = digest.tally;
  figures.evidence = digest.evidence;
  figures.subtrees.searchers = digest.subtrees.searchers;
  figures.subtrees.ticks = digest.subtrees.ticks;
  figures.subtrees.partial_cover = digest.subtrees.partial_cover;
  return figures;
}

}  // namespace

Rounds::Rounds(const Job& job, Links& links, Slicer& slicer, Router& router, ProofLog* proof)
    : job_(job),
      links_(links),
      slicer_(slicer),
      router_(router),
      proof_(proof),
      began_(wall_seconds()),
      children_(links.children()) {
  set_pace({});
  figures_.tally.ranks = 1;
}

void Rounds::set_pace(const Pace& pace) {
  assert(pace.overlap <= pace.seconds);
  pace_ = pace;
  pace_.seconds *= scale_;
  pace_.overlap *= scale_;
  constexpr double kScaleGrowth = 1.1;
  scale_ = std::min(1.0, scale_ * kScaleGrowth);
}

void Rounds::on_digest(uint32_t from, Digest digest) {
  std::optional<Digest>& place = children_[links_.child_index(from)];
  // A child sends its next digest only after the bulletin that answers its last.
  assert(!place);
  place = std::move(digest);
}

void Rounds::on_bulletin(Bulletin bulletin) {
  // It answers a digest that has gone up, and the one before it has been delivered.
  assert(gathered_ && !own_ && !arrived_);
  links_.send_down(bulletin);
  arrived_ = std::move(bulletin);
}

bool Rounds::step(double busy_seconds) {
  ticks_ += slicer_.take_ticks();
  const bool deterministic = job_.settings.deterministic;
  const bool begins = arrived_ && (!deterministic || ticks_left() == 0);
  if (begins) begin_round();
  for (const Bulletin& bulletin : std::exchange(unread_, {})) deliver(bulletin, busy_seconds);
  // Only now, so that no engine begins anew with a subtree that its former self had asked for.
  if (begins) slicer_.readmit();
  const bool children_reported = children_have_reported();
  const bool gathers =
      !gathered_ && (deterministic ? ticks_left() == 0 : children_reported && time_is_up());
  if (gathers) gather(busy_seconds);
  const bool sends = own_ && children_reported;
  if (sends) send_digest();
  return begins || gathers || sends;
}

void Rounds::step_without_engines() {
  constexpr size_t kMostUnread = 200;
  // Rank 0 writes to its log as it answers a digest, and so may the engine.
  if (job_.settings.deterministic || (links_.is_root() && proof_ != nullptr)) return;
  if (arrived_ && !is_for_engines(*arrived_) && unread_.size() < kMostUnread) begin_round();
  const double seconds = wall_seconds() - began_;
  if (gathered_ || needs_engines_ || seconds < pace_.seconds || !children_have_reported()) return;
  Tally& tally = own_.emplace(figures_).tally;
  tally.live_engines = std::max(tally.live_engines, 1U);
  tally.volume = pace_.volume;
  tally.round_seconds = seconds;
  reported_seconds_ += seconds;
  gathered_ = is_overdue_ = true;
  send_digest();
}

bool Rounds::children_have_reported() const {
  return std::ranges::all_of(children_, [](const auto& digest) { return digest.has_value(); });
}

Ticks Rounds::next_slice() const {
  if (!slicer_.runnable() || pace_.closing) return 0;
  const Ticks slice = to_ticks(slice_seconds(job_.formula_size(), pace_));
  return job_.settings.deterministic ? std::min(slice, ticks_left()) : slice;
}

Ticks Rounds::ticks_left() const {
  const Ticks due = to_ticks(gathered_ ? pace_.seconds : pace_.seconds - pace_.overlap);
  return slicer_.runnable() ? due - std::min(due, ticks_) : 0;
}

bool Rounds::time_is_up() const {
  return !slicer_.runnable() || pace_.closing || is_overdue_ ||
         (ticks_ > 0 && wall_seconds() >= began_ + pace_.seconds);
}

void Rounds::begin_round() {
  const Bulletin& bulletin = unread_.emplace_back(*std::exchange(arrived_, std::nullopt));
  set_pace(bulletin.pace);
  needs_engines_ = is_for_engines(bulletin);
  began_ = wall_seconds();
  ticks_ = std::exchange(owed_, 0);
  gathered_ = false;
}

void Rounds::deliver(const Bulletin& bulletin, double busy_seconds) {
  // Rank 0 has begun its log's next round when it made the bulletin.
  if (proof_ != nullptr && !links_.is_root()) proof_->begin_next_round();
  if (proof_ != nullptr) note_imports(bulletin.clauses, links_.rank(), *proof_);
  router_.deliver(bulletin);
  simulated_wait_ = std::max(simulated_wait_, bulletin.simulated_seconds - busy_seconds);
}

void Rounds::gather(double busy_seconds) {
  Digest& digest = own_.emplace(router_.gather(pace_));
  digest.warnings.merge(slicer_.take_warnings());
  digest.verdict = slicer_.verdict();
  digest.tally.simulated_seconds = busy_seconds + simulated_wait_;
  const double booked = slicer_.booked_seconds();
  digest.tally.round_seconds = std::max(0.0, booked - std::exchange(reported_seconds_, booked));
  figures_ = figures_of(digest);
  is_overdue_ = false;
  if (proof_ != nullptr && !proof_->fault().empty() && !std::exchange(told_of_proof_fault_, true))
    digest.warnings.insert(proof_->fault() + kWithoutProof);
  gathered_ = true;
}

void Rounds::send_digest() {
  Digest digest = *std::exchange(own_, std::nullopt);
  for (auto& child : children_)
    digest = merge(std::move(digest), *std::exchange(child, std::nullopt));
  if (links_.is_root())
    whole_ = std::move(digest);
  else
    links_.send_up(std::move(digest));
}

std::vector<Digest> Rounds::take_unsent() {
  std::vector<Digest> unsent;
  for (auto& child : children_) {
    if (child) unsent.push_back(*std::exchange(child, std::nullopt));
  }
  if (own_) unsent.push_back(*std::exchange(own_, std::nullopt));
  return unsent;
}

}  // namespace posse
