#include "api/solver_state.hpp"

#include "api/arguments.hpp"
#include "base/clock.hpp"

namespace posse {

Solver::State::State(std::unique_ptr<World> world, SolveOptions chosen, Others others)
    : options(std::move(chosen)), world_(std::move(world)), others_(others) {
  Callbacks faults(options);
  std::optional<Job> job;
  faults.attempt([&] {
    if (!is_first()) return;
    Job planned = make_job(settings_for(options), {});
    const Plan trial(planned, world_->transport().size());
    check_engines(planned.settings);
    job = std::move(planned);
  });
  job = world_->share(std::move(job));
  if (!job)
    faults.pass_on(std::get<Verdict>(*world_->announce(faults.failure().value_or(Verdict()))));
  Observer& observer = *this;
  // The caller gets its answer only when the solvers have left their steps, whatever the thread.
  series_.emplace(*world_, std::move(*job), observer, false);
}

Solver::State::~State() {
  try {
    if (is_first())
      series_->end();
    else
      serve();
  } catch (...) {
    // A destructor has nobody to tell, and the ranks are beyond help.
  }
}

void Solver::State::serve() {
  options = {};
  interrupted = false;
  callbacks_.emplace(options);
  while (!ended_) ended_ = !series_->follow();
}

void Solver::State::add(Clause clause) {
  if (!is_first()) return;
  check_room(series_->clauses(), clause.size());
  series_->add(clause);
}

void Solver::State::declare(Var variables) {
  if (is_first()) series_->declare(variables);
}

Status Solver::State::solve(std::span<const int> assumptions) {
  callbacks_.emplace(options);
  began_ = wall_seconds();
  caller_memory_->begin_call();
  std::optional<Verdict> verdict;
  if (is_first())
    verdict = lead(assumptions);
  else if (!ended_)
    verdict = series_->follow();
  caller_memory_->end_call();
  ended_ = !verdict;
  if (ended_) throw UserError("rank 0 has destroyed its solver");
  interrupted = false;
  callbacks_->pass_on(*verdict);
  return verdict_.emplace(std::move(*verdict)).status;
}

Verdict Solver::State::lead(std::span<const int> assumptions) {
  Verdict verdict;
  series_->first_resident().overhear(listener ? longest_heard : 0);
  callbacks_->attempt([&] { translate_literals(assumptions, literals); });
  if (!callbacks_->failure()) {
    verdict = series_->solve(literals, std::exchange(phases, {}));
    series_->rest();
    if (verdict.reason == Verdict::kOutOfMemory &&
        caller_memory_->limit == CallerMemory::Limit::Soft) {
      caller_memory_->limit = CallerMemory::Limit::Lifted;
      verdict = series_->solve(literals, {});
      series_->rest();
    }
    pass_learned_on();
  }
  if (auto failure = callbacks_->failure()) verdict = std::move(*failure);
  if (others_ == Others::Call) series_->tell(verdict);
  return verdict;
}

const Verdict& Solver::State::verdict(Status status, std::string_view wanted) const {
  if (verdict_ && verdict_->status == status) return *verdict_;
  throw UserError(fmt::format("the last call of solve has left no {}", wanted));
}

/// On the caller's own stack, and not on the engine's fiber.
void Solver::State::pass_learned_on() {
  if (!is_first() || !series_->first_resident().has_learned()) return;
  std::vector<int> numbers;
  for (const Clause clause : series_->first_resident().take_learned()) {
    numbers.clear();
    for (const Lit lit : clause) numbers.push_back(lit.dimacs());
    callbacks_->attempt([&] { listener(numbers); });
  }
}

std::optional<std::string> Solver::State::interruption() {
  pass_learned_on();
  if (interrupted) return "interrupted";
  if (is_first() && options.time_limit && wall_seconds() - began_ >= *options.time_limit)
    return Verdict::kOutOfTime;
  return callbacks_->interruption();
}

void Solver::State::on_progress(const Progress& progress) {
  callbacks_->on_progress(wall_seconds() - began_, progress);
}

}  // namespace posse
