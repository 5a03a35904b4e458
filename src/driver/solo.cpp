#include "driver/solo.hpp"

#include "base/clock.hpp"
#include "planning/plan.hpp"
#include "session/solver_counts.hpp"

namespace posse {
namespace {

constexpr Ticks kTicksBetweenInterruptions = 200'000;

std::optional<EngineSpec> first_resident(const Settings& settings, uint32_t ranks) {
  // Most queries never reach the other ranks, so this search is not one of several variants.
  if (settings.portfolio == "auto") return parse_engine("cdcl");
  for (Slot& slot : Plan(make_job(settings, {}), ranks).slots(0)) {
    if (keeps_its_solver(slot.engine, settings)) return std::move(slot.engine);
  }
  return std::nullopt;
}

}  // namespace

Solo::Solo(const Settings& settings, uint32_t ranks, Resident& resident) : resident_(resident) {
  const std::optional<EngineSpec> engine = first_resident(settings, ranks);
  if (!engine) return;
  settings_ = cdcl::settings_from(engine->options, settings.seed);
  report_.emplace();
  report_->name = engine->kind->name;
  report_->options = engine->options.entries();
}

template <class Use>
void Solo::with_solver(const Use& use) {
  const double began = wall_seconds();
  try {
    cdcl::Solver& solver = resident_.attach(*this, settings_);
    const cdcl::Statistics before = solver.statistics();
    use(solver);
    add_work(report_->counters, before, solver.statistics());
  } catch (const std::bad_alloc&) {
    resident_.detach();
    resident_.drop();
    return;
  } catch (...) {
    resident_.detach();
    resident_.drop();
    throw;
  }
  resident_.detach();
  report_->seconds += wall_seconds() - began;
}

std::optional<Verdict> Solo::search(const Question& question, Var variables, Ticks budget,
                                    Observer& observer) {
  std::optional<Verdict> verdict;
  with_solver([&](cdcl::Solver& solver) {
    verdict = solve(solver, question, variables, budget, observer);
  });
  return verdict;
}

std::optional<Verdict> Solo::solve(cdcl::Solver& solver, const Question& question, Var variables,
                                   Ticks budget, Observer& observer) {
  std::optional<std::string> reason;
  const auto go_on = [&] { return !(reason = observer.interruption()); };
  if (!resident_.catch_up(go_on)) return Verdict::unknown(*reason);
  if (!question.phases.empty()) solver.set_phases(question.phases);
  Verdict verdict;
  for (ticks_ = 0; ticks_ < budget;) {
    verdict.status = solver.solve(question.assumptions,
                                  {.ticks = std::min(budget - ticks_, kTicksBetweenInterruptions)});
    if (verdict.status == Status::Satisfiable) verdict.model = solver.model(variables);
    if (verdict.status == Status::Unsatisfiable) verdict.core = solver.failed();
    if (verdict.status != Status::Unknown) return verdict;
    if (!go_on()) return Verdict::unknown(*reason);
  }
  return std::nullopt;
}

void Solo::remember(std::span<const Lit> core) {
  if (resident_.is_new()) return;
  with_solver([&](cdcl::Solver& solver) {
    solver.import(negation(core), static_cast<uint32_t>(core.size()));
  });
}

}  // namespace posse
