#include "driver/series.hpp"

#include <algorithm>
#include <cassert>

#include "base/distinct.hpp"
#include "base/memory_grant.hpp"
#include "driver/checked.hpp"
#include "driver/core.hpp"

namespace posse {
namespace {

Verdict refutation(std::vector<Lit> core) {
  Verdict verdict;
  verdict.status = Status::Unsatisfiable;
  verdict.core = std::move(core);
  return verdict;
}

std::optional<Lit> assumed_with_its_opposite(std::vector<Lit> assumptions) {
  std::ranges::sort(assumptions);
  const auto pair = std::ranges::adjacent_find(assumptions, [](Lit a, Lit b) { return a == ~b; });
  return pair == assumptions.end() ? std::nullopt : std::optional(*pair);
}

/// An assumption whose negation is in no clause can be made true in any model, unless its opposite
/// is assumed too. A resident may still blame it, by way of a clause that another engine has
/// shared.
void drop_unopposed(Cube& core, const GrowingFormula& formula) {
  const auto is_unopposed = [&](Lit lit) { return !formula.occurs(~lit); };
  if (std::ranges::none_of(core, is_unopposed)) return;
  if (const auto lit = assumed_with_its_opposite(core))
    core = {*lit, ~*lit};
  else
    std::erase_if(core, is_unopposed);
}

}  // namespace

Series::Series(World& world, Job job, Observer& observer, bool allows_threads,
               EpochPolicy epoch_policy)
    : world_(world),
      observer_(observer),
      allows_threads_(allows_threads),
      settings_(job.settings),
      constraints_(std::move(job.constraints)),
      policy_(world.transport().size()),
      epoch_policy_(std::move(epoch_policy)) {
  settings_.series = true;
  if (world.transport().rank() == 0)
    solo_.emplace(settings_, world.transport().size(), residents_[0]);
}

void Series::add(Clause clause) {
  // A search on the second thread may still be reading the clauses.
  rest();
  formula_.add(clause);
  refuted_ = refuted_ || clause.empty();
}

Verdict Series::solve(std::span<const Lit> assumptions, std::span<const Lit> phases, Var reach) {
  Cube beyond;
  question_.assumptions.clear();
  for (const Lit lit : assumptions) {
    assumed_variables_ = std::max(assumed_variables_, lit.var() + 1);
    (lit.var() < variables() ? question_.assumptions : beyond).push_back(lit);
  }
  question_.phases.assign(phases.begin(), phases.end());
  question_.projection.reset();
  totals_.begin_query();
  Verdict verdict = checked(search(beyond), constraints_,
                            [&](const Assignment& model) { return answers_query(model); });
  if (verdict.status == Status::Satisfiable) {
    question_.last_model = verdict.model;
    if (!extend(verdict.model, beyond, reach)) return Verdict::unknown(Verdict::kOutOfMemory);
  } else if (verdict.status == Status::Unsatisfiable) {
    drop_unopposed(*verdict.core, formula_);
    refuted_ = refuted_ || verdict.core->empty();
  }
  return verdict;
}

Verdict Series::search(std::span<const Lit> beyond) {
  if (refuted_) return refutation({});
  if (auto reason = observer_.interruption()) return Verdict::unknown(std::move(*reason));
  if (const auto lit = assumed_with_its_opposite({beyond.begin(), beyond.end()}))
    return refutation({*lit, ~*lit});
  rest();
  if (const auto core = std::exchange(unshared_core_, std::nullopt)) solo_->remember(*core);
  if (std::optional<Verdict> verdict = search_alone()) return std::move(*verdict);
  if (const auto lit = assumed_with_its_opposite(question_.assumptions))
    return refutation({*lit, ~*lit});
  Verdict verdict = search_on_all_ranks();
  if (verdict.status == Status::Unsatisfiable) narrow_core(verdict);
  if (verdict.status == Status::Unknown || !solo_->is_possible()) return verdict;
  policy_.record(totals_.winner_name() == solo_->report()->name);
  if (verdict.status == Status::Unsatisfiable) unshared_core_ = verdict.core;
  return verdict;
}

std::optional<Verdict> Series::search_alone() {
  const Ticks budget = settings_.solo_seconds ? to_ticks(*settings_.solo_seconds)
                                              : policy_.budget(formula_.clauses().literals.size());
  if (!solo_->is_possible() || budget == 0) return std::nullopt;
  // The first steps on a large formula take seconds, and only a run can be ended meanwhile.
  if (allows_threads_ && has_slow_steps(first_resident().backlog())) return std::nullopt;
  const AllocationGuard guard(solo_limit());
  return solo_->search(question_, formula_.variables(), budget, observer_);
}

Verdict Series::search_on_all_ranks() {
  const ClauseList& clauses = formula_.clauses();
  if (world_.transport().size() > 1) {
    Query query{{}, formula_.variables(), question_};
    for (uint32_t i = sent_; i < clauses.size(); ++i) query.clauses.add(clauses[i]);
    world_.announce(std::move(query));
    sent_ = clauses.size();
  }
  rest();
  epochs_.emplace(job_for(question_),
                  Epochs::Setup{.ranks = world_.transport().size(), .policy = epoch_policy_},
                  static_cast<Observer&>(*this));
  loop_.emplace(world_, host(), &residents_).lead(epochs_->take_job().value(), *epochs_);
  RunResult result = epochs_->take_result();
  totals_.add_run(result, listing_.has_value());
  work_seconds_ = result.progress.work_seconds;
  return std::move(result.verdict);
}

void Series::narrow_core(Verdict& verdict) {
  Cube all = question_.assumptions;
  sort_distinct(all);
  // An engine that had the assumptions as clauses cannot tell which it has needed. Nor can a
  // resident that has used the clauses of such an engine.
  if (all.empty() || !verdict.core) verdict.core = all;
  if (all.empty() || verdict.core->size() < all.size()) return;
  constexpr double kLeastSeconds = 0.002;
  constexpr double kShareOfRun = 0.1;
  const CoreEffort effort{.ticks = to_ticks(kLeastSeconds + kShareOfRun * work_seconds_),
                          .has_tried = solo_->is_possible(),
                          .interrupted = [&] { return reason_to_stop().has_value(); }};
  try {
    const AllocationGuard guard(solo_limit());
    verdict.core = narrowed_core(formula_.view(), all, effort);
  } catch (const std::bad_alloc&) {
    return;  // all of them are a core too
  }
}

bool Series::extend(Assignment& model, std::span<const Lit> beyond, Var reach) {
  const Var variables = std::min(assumed_variables_, reach);
  if (variables <= model.size()) return true;
  try {
    const AllocationGuard guard(solo_limit());
    model.resize(variables);
  } catch (const std::bad_alloc&) {
    return false;
  }
  for (const Lit lit : beyond) {
    if (lit.var() < variables) make_true(model, lit);
  }
  return true;
}

const MemoryLimit& Series::solo_limit() {
  if (!solo_limit_) solo_limit_ = within_ulimits(reading_limit(settings_, host()));
  return *solo_limit_;
}

std::optional<Verdict> Series::follow() {
  while (Announcement announcement = world_.announce(std::nullopt)) {
    if (auto* verdict = std::get_if<Verdict>(&*announcement)) return std::move(*verdict);
    Query& query = std::get<Query>(*announcement);
    for (const Clause clause : std::exchange(query.clauses, {})) add(clause);
    declare(query.variables);
    rest();
    loop_.emplace(world_, host(), &residents_).follow(job_for(std::move(query.question)), *this);
    // Rank 0 may go on alone for long. But a slice on the second thread is not waited for.
    if (!allows_threads_ || !has_slow_steps(loop_->job().formula_size())) rest();
  }
  return std::nullopt;
}

Job Series::job_for(Question question) {
  ClauseList clauses = formula_.clauses();
  for (const Lit lit : question.assumptions) clauses.add({lit});
  Settings settings = settings_;
  settings.seed += runs_++;
  Job job = make_job(std::move(settings), Formula(formula_.variables(), std::move(clauses)));
  job.question = std::move(question);
  job.constraints = constraints_;
  return job;
}

/// There may be millions of runs, so the observer hears of one only if it undoes a change.
void Series::on_epoch(const EpochStart& epoch) {
  const bool is_first = epoch.reason == EpochStart::Reason::First;
  EpochStart told = epoch;
  if (is_first) told.reason = EpochStart::Reason::Query;
  if (std::exchange(has_passed_boundary_, !is_first) || !is_first) observer_.on_epoch(told);
}

bool Series::answers_query(const Assignment& model) {
  return formula_.is_model(model) &&
         std::ranges::all_of(question_.assumptions, [&](Lit lit) { return holds(model, lit); });
}

Verdict Series::list(std::vector<Var> shown, const ModelSink& sink) {
  assert(question_.last_model.size() == variables());
  assert(shown.empty() || shown.back() < variables());
  PackedModels first;
  first.add(question_.last_model);
  const bool wants_more = sink(first);
  if (shown.empty()) return Verdict::at(Verdict::End::OfList);
  question_.projection = std::move(shown);
  listing_.emplace(Listing{sink, wants_more});
  const std::optional<std::string> reason = interruption();
  Verdict verdict = reason ? Verdict::unknown(*reason) : search_on_all_ranks();
  listing_.reset();
  return verdict;
}

void Series::on_models(PackedModels&& models) {
  const auto assumed = [&](size_t i) {
    return std::ranges::all_of(question_.assumptions, [&](Lit lit) {
      return value_in(models[i], lit.var()) == lit.positive();
    });
  };
  bool sound = models.variables == formula_.variables() &&
               all_satisfy(models, formula_.view(), constraints_);
  for (size_t i = 0; sound && !question_.assumptions.empty() && i < models.size(); ++i)
    sound = assumed(i);
  if (!sound) throw std::logic_error("a listed model does not satisfy the input");
  models.drop_like(question_.last_model, *question_.projection);
  listing_->wants_more = listing_->sink(models);
}

std::optional<std::string> Series::interruption() {
  if (listing_ && !listing_->wants_more) return "no more models are wanted";
  return observer_.interruption();
}

const Host& Series::host() {
  if (!host_) {
    host_ = world_.host();
    host_->allows_threads = host_->allows_threads && allows_threads_;
  }
  return *host_;
}

}  // namespace posse
