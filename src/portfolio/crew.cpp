#include "portfolio/crew.hpp"

#include "base/clock.hpp"
#include "structure/preprocess.hpp"

namespace posse {
namespace {

/// Appraising an assignment reads the whole formula. This keeps it to a fraction of a percent.
constexpr Ticks kTicksBetweenAppraisalsPerLiteral = 600;

EngineFactory factory_for(const EngineSpec& engine, const Settings& settings) {
  // Falsifications are counted by the input's clauses.
  if (!settings.preprocess.value_or(settings.portfolio == "auto") ||
      settings.counting_falsifications || engine.options.flag("original"))
    return engine.kind->make;
  return [kind = engine.kind](Context& context) { return make_preprocessed(context, kind->make); };
}

}  // namespace

Crew::Crew(const Job& job, uint32_t rank, std::vector<Slot> slots)
    : job_(job), rank_(rank), scheduler_(slots.size()) {
  for (Slot& slot : slots) {
    const EngineId id{rank, static_cast<uint32_t>(members_.size())};
    const uint64_t seed = combine(combine(job.settings.seed, id.rank), id.slot);
    auto runner = std::make_unique<Runner>(factory_for(slot.engine, job.settings), job.formula,
                                           slot.engine.options, seed);
    runner->context().recording.tracing = job.settings.tracing;
    runner->context().recording.counting = job.settings.counting_falsifications;
    members_.push_back({id, std::move(slot), std::move(runner)});
  }
}

bool Crew::runnable() const {
  return !verdict_ && std::ranges::any_of(
                          members_, [](const Member& member) { return member.runner->runnable(); });
}

std::optional<size_t> Crew::next_member() {
  const auto runnable = [&](size_t i) { return members_[i].runner->runnable(); };
  const auto due = scheduler_.next(
      [&](size_t i) { return runnable(i) && members_[i].slot.delay <= scheduler_.elapsed(); });
  return due ? due : scheduler_.next(runnable);
}

/// Spreads the `seconds` of a slice over the flips that it made.
void Crew::stamp_trace(Member& member, double seconds, uint64_t flips_before) {
  Context& context = member.runner->context();
  const auto flips = static_cast<double>(context.counters.flips - flips_before + 1);
  auto& trace = context.recording.trace;
  for (auto point = trace.rbegin(); point != trace.rend() && point->seconds == 0; ++point) {
    point->seconds =
        member.seconds + seconds * static_cast<double>(point->flips - flips_before + 1) / flips;
  }
}

Ticks Crew::run(Ticks slice) {
  const auto index = next_member();
  if (!index) return 0;
  Member& member = members_[*index];
  Context& context = member.runner->context();
  const Ticks ticks_before = context.meter.spent();
  const uint64_t flips_before = context.counters.flips;
  const double before = cpu_seconds();
  const Outcome outcome = member.runner->run(slice);
  const double seconds = cpu_seconds() - before;
  const Ticks ticks = context.meter.spent() - ticks_before;
  stamp_trace(member, seconds, flips_before);
  member.seconds += seconds;
  const double booked =
      job_.settings.deterministic ? static_cast<double>(ticks) / kTicksPerSecond : seconds;
  context.age += booked;
  scheduler_.charge(booked, weight(member));
  if (outcome == Outcome::Model || outcome == Outcome::Refuted) {
    verdict_.emplace();
    verdict_->status = outcome == Outcome::Model ? Status::Satisfiable : Status::Unsatisfiable;
    verdict_->winner = member.id;
    verdict_->model = std::move(context.model);
  }
  return ticks;
}

double Crew::weight(const Member& member) {
  const Context& context = member.runner->context();
  const SubtreePort& port = context.subtrees;
  const Slot& slot = member.slot;
  const bool fading = context.promised_seconds > 0 && context.age > context.promised_seconds;
  const double promise = context.promise * (fading ? context.promised_seconds / context.age : 1);
  return slot.share *
         std::clamp(port.joined ? port.urgency : promise, slot.least_boost, slot.most_boost);
}

Digest Crew::gather(bool share) {
  Digest digest;
  digest.tally.ranks = 1;
  for (Member& member : members_) {
    if (share) gather_shared(member, digest);
    gather_subtrees(member, digest.subtrees);
    digest.tally.flips += member.runner->context().counters.flips;
    digest.tally.live_engines += member.runner->outcome() == Outcome::Exhausted ? 0 : 1;
  }
  if (best_) digest.tally.best_falsified = best_->falsified;
  return digest;
}

void Crew::gather_shared(Member& member, Digest& digest) {
  Context& context = member.runner->context();
  if (job_.settings.share_clauses && !context.exports.empty()) {
    SharedClauses own{context.exports.take(), {}};
    own.origins.assign(own.clauses.size(), member.id);
    context.counters.clauses_exported += own.clauses.size();
    digest.clauses = merge(digest.clauses, own, literal_budget(1));
  }
  if (context.meter.spent() < member.next_appraisal) return;
  auto elite = appraise(member);
  if (elite && job_.settings.share_assignments) {
    digest.elites = merge(std::move(digest.elites), {std::move(*elite)});
  }
}

std::optional<Elite> Crew::appraise(Member& member) {
  const std::optional<Assignment> values = member.runner->take_best();
  if (!values) return std::nullopt;
  member.next_appraisal = member.runner->context().meter.spent() +
                          kTicksBetweenAppraisalsPerLiteral * job_.formula.literals().size();
  Elite elite = Elite::pack(member.id, count_falsified(job_.formula, *values), *values);
  if (!best_ || elite.falsified < best_->falsified) best_ = elite;
  return elite;
}

void Crew::gather_subtrees(Member& member, SubtreeNews& news) {
  SubtreePort& port = member.runner->context().subtrees;
  for (Cube& cube : std::exchange(port.refuted, {}))
    news.refuted.push_back({member.id, std::move(cube)});
  for (Cube& cube : std::exchange(port.donated, {})) news.donated.push_back(std::move(cube));
  if (port.hungry) news.hungry.push_back(member.id);
  if (const auto depth = member.runner->split_depth()) {
    news.offers.push_back({static_cast<uint32_t>(*depth), member.id});
  }
  news.searchers += port.joined ? 1 : 0;
  news.ticks += port.ticks;
  news.partial_cover += member.runner->partial_cover();
}

void Crew::deliver(const Bulletin& bulletin) {
  const SharedClauses& shared = bulletin.clauses;
  for (Member& member : members_) {
    if (member.runner->outcome() != Outcome::NotYet) continue;
    member.runner->context().subtrees.urgency = bulletin.subtrees.urgency;
    for (uint32_t i = 0; i < shared.clauses.size(); ++i) {
      if (shared.origins[i] != member.id) member.runner->context().imports.add(shared.clauses[i]);
    }
  }
  if (!bulletin.elites.empty()) deliver_elites(bulletin.elites);
  for (const OwnedCube& grant : bulletin.subtrees.grants) {
    if (grant.engine.rank != rank_) continue;
    members_[grant.engine.slot].runner->context().subtrees.grant(grant.cube,
                                                                 bulletin.subtrees.unserved);
  }
  for (const EngineId engine : bulletin.subtrees.splits) {
    if (engine.rank == rank_) members_[engine.slot].runner->split();
  }
}

void Crew::deliver_elites(const std::vector<Elite>& fresh) {
  elites_ = merge(std::move(elites_), fresh);
  for (Member& member : members_) member.runner->context().elites.clear();
  for (const Elite& elite : elites_) {
    const auto values = std::make_shared<const Assignment>(elite.unpack());
    for (Member& member : members_) {
      if (member.id != elite.origin) member.runner->context().elites.push_back(values);
    }
  }
}

std::optional<Elite> Crew::best() {
  for (Member& member : members_) appraise(member);
  return best_;
}

std::vector<EngineReport> Crew::reports() const {
  std::vector<EngineReport> reports;
  for (const Member& member : members_) {
    const Context& context = member.runner->context();
    reports.push_back({member.id, std::string(member.slot.engine.kind->name),
                       context.options.entries(), member.seconds, context.counters,
                       context.subtrees.taken, context.recording.trace});
  }
  return reports;
}

std::vector<uint64_t> Crew::falsifications() const {
  std::vector<uint64_t> sums;
  for (const Member& member : members_)
    accumulate(sums, member.runner->context().recording.falsifications);
  return sums;
}

double Crew::seconds() const {
  double sum = 0;
  for (const Member& member : members_) sum += member.seconds;
  return sum;
}

}  // namespace posse
