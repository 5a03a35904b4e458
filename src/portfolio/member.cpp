#include "portfolio/member.hpp"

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

Member::Member(const Job& job, EngineId id, Slot slot, ProofLog* proof)
    : job_(job),
      id_(id),
      slot_(std::move(slot)),
      runner_(factory_for(slot_.engine, job.settings), job.formula, slot_.engine.options,
              combine(combine(job.settings.seed, id.rank), id.slot)) {
  Context& context = runner_.context();
  context.recording.tracing = job.settings.tracing;
  context.recording.counting = job.settings.counting_falsifications;
  context.proof = proof;
}

double Member::weight() const {
  const Context& context = runner_.context();
  const SubtreePort& port = context.subtrees;
  const bool fading = context.promised_seconds > 0 && context.age > context.promised_seconds;
  const double promise = context.promise * (fading ? context.promised_seconds / context.age : 1);
  return slot_.share *
         std::clamp(port.joined ? port.urgency : promise, slot_.least_boost, slot_.most_boost);
}

Member::Work Member::work(Ticks slice, const MemoryLimit& limit) {
  Context& context = runner_.context();
  const Ticks ticks_before = context.meter.spent();
  const uint64_t flips_before = context.counters.flips;
  const bool was_forgetting = context.must_forget;
  const double before = cpu_seconds();
  try {
    const AllocationGuard guard(limit);
    runner_.run(slice);
  } catch (const std::bad_alloc&) {
    shed();
  }
  const double seconds = cpu_seconds() - before;
  stamp_trace(seconds, flips_before);
  seconds_ += seconds;
  if (was_forgetting && !context.must_forget) trim_heap();
  if (runner_.outcome() == Outcome::NotYet && context.meter.spent() >= next_appraisal_) appraise();

  const Ticks ticks = context.meter.spent() - ticks_before;
  const double booked =
      job_.settings.deterministic ? static_cast<double>(ticks) / kTicksPerSecond : seconds;
  context.age += booked;
  return {ticks, seconds, booked};
}

/// Spreads the `seconds` of a slice over the flips that it made.
void Member::stamp_trace(double seconds, uint64_t flips_before) {
  Context& context = runner_.context();
  const auto flips = static_cast<double>(context.counters.flips - flips_before + 1);
  auto& trace = context.recording.trace;
  for (auto point = trace.rbegin(); point != trace.rend() && point->seconds == 0; ++point) {
    point->seconds =
        seconds_ + seconds * static_cast<double>(point->flips - flips_before + 1) / flips;
  }
}

std::optional<Verdict> Member::take_verdict() {
  const Outcome outcome = runner_.outcome();
  if (outcome != Outcome::Model && outcome != Outcome::Refuted) return std::nullopt;
  Verdict verdict;
  verdict.status = outcome == Outcome::Model ? Status::Satisfiable : Status::Unsatisfiable;
  verdict.winner = id_;
  verdict.model = std::move(runner_.context().model);
  return verdict;
}

bool Member::forget() {
  Context& context = runner_.context();
  context.must_forget = context.can_forget && alive();
  return context.must_forget;
}

void Member::shed() {
  shed_ = true;
  runner_.abandon();
  trim_heap();
}

void Member::appraise() {
  const std::optional<Assignment> values = runner_.take_best();
  if (!values) return;
  const Ticks spent = runner_.context().meter.spent();
  next_appraisal_ =
      spent + std::max<Ticks>(kTicksBetweenAppraisalsPerLiteral * job_.formula.literals().size(),
                              std::min(spent / 4, to_ticks(0.05)));
  unshared_ = Elite::pack(id_, count_falsified(job_.formula, *values), *values);
  keep_better(best_, unshared_);
}

void Member::gather(const Pace& pace, Digest& digest) {
  Context& context = runner_.context();
  if (pace.share && job_.settings.share_clauses && !context.exports.empty()) {
    SharedClauses own{context.exports.take(), {}};
    own.origins.assign(own.clauses.size(), id_);
    context.counters.clauses_exported += own.clauses.size();
    digest.clauses = merge(digest.clauses, own, literal_budget(1));
  }
  if (pace.share && job_.settings.share_assignments && unshared_) {
    digest.elites = merge(std::move(digest.elites), {*std::exchange(unshared_, std::nullopt)});
  }
  gather_subtrees(pace.survey, digest.subtrees);
  Tally& tally = digest.tally;
  tally.flips += context.counters.flips;
  tally.conflicts += context.counters.conflicts;
  if (const cdcl::Statistics& cdcl = context.counters.cdcl;
      cdcl.decisions > 0 && alive() && slot_.engine.kind->family == Family::Learning)
    tally.fewest_variables = std::min(tally.fewest_variables, cdcl.remaining_variables);
  tally.live_engines += alive() ? 1 : 0;
  tally.shed_engines += shed_ ? 1 : 0;
  if (best_) tally.best_falsified = std::min(tally.best_falsified, best_->falsified);
}

void Member::gather_subtrees(bool survey, SubtreeNews& news) {
  SubtreePort& port = runner_.context().subtrees;
  for (Cube& cube : std::exchange(port.refuted, {})) news.refuted.push_back({id_, std::move(cube)});
  for (Cube& cube : std::exchange(port.donated, {})) news.donated.push_back(std::move(cube));
  if (port.hungry) news.hungry.push_back(id_);
  news.searchers += port.joined ? 1 : 0;
  news.ticks += port.ticks;
  if (port.holder == nullptr) return;
  if (const auto depth = port.holder->split_depth())
    news.offers.push_back({static_cast<uint32_t>(*depth), id_});
  news.partial_cover += port.holder->partial_cover();
  if (survey) std::ranges::move(port.holder->refuted_in_hand(), std::back_inserter(news.in_hand));
}

void Member::deliver(const Bulletin& bulletin) {
  Context& context = runner_.context();
  SubtreePort& port = context.subtrees;
  port.urgency = bulletin.subtrees.urgency;
  for (const OwnedCube& grant : bulletin.subtrees.grants) {
    if (grant.engine != id_) continue;
    if (alive())
      port.grant(grant.cube, bulletin.subtrees.unserved);
    else
      port.donated.push_back(grant.cube);
  }
  if (runner_.outcome() != Outcome::NotYet) return;
  for (const EngineId engine : bulletin.subtrees.splits) {
    if (engine == id_ && port.holder != nullptr) port.holder->split();
  }
  const SharedClauses& shared = bulletin.clauses;
  for (uint32_t i = 0; i < shared.clauses.size(); ++i) {
    if (shared.origins[i] != id_) context.imports.add(shared.clauses[i]);
  }
}

void Member::set_elites(std::vector<std::shared_ptr<const Assignment>> elites) {
  if (alive()) runner_.context().elites = std::move(elites);
}

EngineReport Member::report(bool whole) const {
  const Context& context = runner_.context();
  EngineReport report{id_,
                      std::string(slot_.engine.kind->name),
                      context.options.entries(),
                      seconds_,
                      context.counters,
                      {},
                      {},
                      shed_};
  if (whole) {
    report.subtrees = context.subtrees.taken;
    report.trace = context.recording.trace;
  }
  return report;
}

void Member::close(Farewell& farewell) {
  accumulate(farewell.falsifications, runner_.context().recording.falsifications);
  if (!job_.settings.checkpointing) return;
  SubtreeNews news;
  gather_subtrees(true, news);
  add_refuted(farewell, std::move(news));
}

}  // namespace posse
