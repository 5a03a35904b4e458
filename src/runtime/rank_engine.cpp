#include "runtime/rank_engine.hpp"

#include "base/memory.hpp"
#include "planning/plan.hpp"
#include "session/preprocess.hpp"

namespace posse {
namespace {

EngineFactory factory_for(const EngineSpec& engine, const Settings& settings) {
  if (!is_preprocessed(engine, settings)) return engine.kind->make;
  return [kind = engine.kind](Context& context) { return make_preprocessed(context, kind->make); };
}

}  // namespace

RankEngine::RankEngine(const Job& job, EngineId place, Slot planned, ProofLog* proof)
    : id(place),
      slot(std::move(planned)),
      has_input(searches_input(slot.engine, job)),
      // All engines number assignments and the variables of a proof alike.
      scored(has_input ? job.input.widened(job.formula.variables()) : job.unrestricted()),
      is_apart(has_input ||
               (job.epoch.restricting_clauses > 0 && slot.engine.kind->family == Family::Local)),
      offers_assignments(has_input == job.epoch.keeps_input),
      task(factory_for(slot.engine, job.settings), is_apart ? scored : job.formula,
           slot.engine.options, combine(combine(job.settings.seed, id.rank), id.slot), proof),
      saves(keeps_its_solver(slot.engine, job.settings)),
      footprint(footprint_bytes(slot.engine, job)) {
  task.context().question = &job.question;
  // A proof knows only the clauses.
  if (proof == nullptr && !is_preprocessed(slot.engine, job.settings) &&
      has_input == job.epoch.keeps_input)
    task.context().constraints = &job.constraints;
  if (saves && job.start.search) task.ports().checkpoints.inherited = &*job.start.search;
  task.ports().checkpoints.input_variables = job.input_variables();
  task.ports().checkpoints.may_pause = !job.settings.deterministic;
  task.ports().restrictions = {job.epoch.may_restrict, job.epoch.restricting_clauses > 0, {}};
  Recording& recording = task.context().recording;
  recording.tracing = job.settings.tracing;
  recording.counting = job.settings.counting_falsifications;
}

void RankEngine::appraise() {
  const std::optional<Assignment> values = task.take_best();
  if (!values) return;
  appraisal_due = next_appraisal(task.context().meter.spent(), scored.literals().size());
  unshared = Elite::pack(id, count_falsified(scored, *values), *values);
  keep_better(best, unshared);
  if (!offers_assignments) unshared.reset();
}

void RankEngine::end_visit() {
  appraise();
  if (best && best->falsified == 0) return;
  task.begin_anew();
  visit_end.reset();
  ++visits;
  trim_heap();
}

std::string_view RankEngine::activity() const {
  if (task.context().recording.is_simplifying) return kSimplification;
  return slot.time.pooled ? name_of(slot.time.pooled->approach) : slot.engine.kind->name;
}

EngineHistory RankEngine::history() const {
  const Ports& ports = task.ports();
  return {.age = ports.age,
          .rating = task.context().rating,
          .urgency = ports.subtrees.joined ? std::optional(ports.grants.urgency) : std::nullopt,
          .part = part,
          .urgent_part = urgent_part,
          .runnable = task.runnable(),
          .visit_end = visit_end,
          .visits = visits};
}

EngineReport RankEngine::report(bool whole) const {
  const Context& context = task.context();
  Counters counters = context.counters;
  counters.clauses_exported = exported;
  return {.id = id,
          .name = std::string(slot.engine.kind->name),
          .options = context.options.entries(),
          .seconds = seconds,
          .counters = counters,
          .subtrees = whole ? task.ports().subtrees.taken : std::vector<Cube>(),
          .trace = whole ? context.recording.trace : std::vector<TracePoint>(),
          .shed = shed,
          .simplifying_seconds = simplifying_seconds};
}

RankEngines engines_of(const Job& job, uint32_t rank, const std::vector<Slot>& slots,
                       ProofLog* proof, Residents* residents) {
  RankEngines engines;
  size_t taken = 0;
  for (const Slot& slot : slots) {
    // A host that is short of memory may have planned a local search, which cannot list models.
    if (job.question.projection && !slot.engine.complete()) continue;
    RankEngine& engine = engines.emplace_back(
        job, EngineId{rank, static_cast<uint32_t>(engines.size())}, slot, proof);
    if (residents != nullptr && engine.saves)
      engine.task.context().resident = &(*residents)[taken++];
  }
  if (residents != nullptr && !job.question.projection) residents->keep_first(taken);
  return engines;
}

}  // namespace posse
