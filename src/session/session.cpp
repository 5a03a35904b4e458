#include "session/session.hpp"

#include <algorithm>

#include "base/radix_sort.hpp"
#include "cnf/clause_hash.hpp"
#include "session/resident.hpp"
#include "session/solver_counts.hpp"

namespace posse {
namespace {

/// By their upper halves, which is all that `Session::remove` compares: a false match only keeps a
/// clause in the proof for longer.
std::vector<uint64_t> sorted_hashes(const Snapshot& snapshot, const std::function<void()>& pause) {
  constexpr size_t kClausesBetweenPauses = 1 << 17;
  std::vector<uint64_t> hashes;
  hashes.reserve(snapshot.fixed.size() + snapshot.irredundant.size() + snapshot.learned.size() +
                 snapshot.removed.size());
  snapshot.for_each_in_proof([&](Clause clause) {
    hashes.push_back(hash_of(clause) >> 32 << 32);
    if (hashes.size() % kClausesBetweenPauses == 0) pause();
  });
  std::vector<uint64_t> spare;
  sort_by_upper_half(hashes, spare);
  return hashes;
}

}  // namespace

Session::Session(Context& context, const cdcl::Settings& settings, Clauses clauses)
    : context_(context),
      solver_(clauses == Clauses::OfTheResident
                  ? context.resident->attach(*this, settings)
                  : own_.emplace(settings, static_cast<Callbacks&>(*this),
                                 context.proof != nullptr ? static_cast<Tracer*>(this) : nullptr)) {
}

Session::Session(Context& context, const cdcl::Settings& settings, cdcl::Tracer& tracer)
    : context_(context), solver_(own_.emplace(settings, static_cast<Callbacks&>(*this), &tracer)) {
  assert(!context.exports.is_open());
}

Session::~Session() {
  if (!own_) context_.resident->detach();
}

Outcome Session::solve(std::span<const Lit> assumptions, cdcl::Limits limits) {
  const Status status = solver_.solve(assumptions, limits);
  if (status == Status::Unknown) return Outcome::NotYet;
  return status == Status::Satisfiable ? Outcome::Model : Outcome::Refuted;
}

void Session::import(const ClauseList& clauses, size_t budget) {
  for (const Clause clause : clauses) {
    const size_t cost = clause.size() > 1 ? clause.size() : 0;
    if (cost > budget) break;
    // The sender's glue says little about this search, so the length stands in until it is used.
    if (!solver_.import(clause, static_cast<uint32_t>(clause.size()))) continue;
    budget -= cost;
    ++context_.counters.clauses_imported;
  }
}

void Session::save() {
  assert(context_.exports.is_open() && context_.must_save());
  const uint64_t request = context_.checkpoints.request;
  const auto pause = [this] {
    if (context_.checkpoints.may_pause && !is_in_a_hurry()) context_.meter.pause();
  };
  try {
    Snapshot snapshot = solver_.save(context_.formula.variables(), pause);
    if (context_.proof != nullptr) pinned_ = sorted_hashes(snapshot, pause);
    context_.snapshots.latest = std::move(snapshot);
    for (const Clause clause : std::exchange(held_back_, {})) context_.proof->remove(clause);
  } catch (const std::bad_alloc&) {
    // The search is worth more than its checkpoint, which keeps the last snapshot.
    context_.snapshots.lacked_memory = true;
  }
  // The solver has stood still, so this also answers a request that came meanwhile.
  context_.snapshots.answered = std::max(request, context_.checkpoints.request);
}

void Session::spend(Ticks ticks) {
  // An engine may have several sessions, whose work adds up.
  add_work(context_.counters, counted_, solver_.statistics());
  counted_ = solver_.statistics();
  context_.recording.is_simplifying = solver_.is_simplifying();
  if (!context_.meter.try_spend(ticks) && own_) throw Cancelled();
}

void Session::remove(Clause clause) {
  if (!pinned_.empty() && std::ranges::binary_search(pinned_, hash_of(clause) >> 32 << 32))
    held_back_.add(clause);
  else
    context_.proof->remove(clause);
}

}  // namespace posse
