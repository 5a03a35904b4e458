#include "cdcl/search/search.hpp"

#include <cassert>

#include "cdcl/search/techniques.hpp"
#include "cdcl/state/collect.hpp"

namespace posse::cdcl {

Search::Search(Database& db, Heuristics& heuristics, const Settings& settings)
    : db_(db),
      heuristics_(heuristics),
      settings_(settings),
      random_(settings.seed),
      analysis_(db, heuristics, settings),
      restarts_(settings.restart_interval),
      simplifier_(db, settings),
      tries_lucky_(settings.lucky),
      reduction_{settings.reduce_interval},
      rephasing_{settings.rephase_interval},
      reordering_{settings.reorder_interval},
      focus_{settings.mode_interval},
      random_decisions_{settings.mode_interval / 2} {
  heuristics_.set_stable(settings.modes == Modes::Stable);
  restarts_.begin_mode(heuristics_.is_stable());
}

void Search::assume(std::vector<Lit> assumptions) {
  const auto common = std::ranges::mismatch(assumptions, assumptions_);
  if (assumptions != assumptions_)
    heuristics_.backtrack(static_cast<uint32_t>(common.in1 - assumptions.begin()));
  assumptions_ = std::move(assumptions);
}

std::vector<Lit> Search::pin(const std::vector<uint8_t>& projected) {
  std::vector<Lit> decisions =
      pinning_decisions(db_, heuristics_, projected, static_cast<uint32_t>(assumptions_.size()));
  assumptions_.insert(assumptions_.end(), decisions.begin(), decisions.end());
  return decisions;
}

bool Search::begin() {
  begun_ = true;
  const auto is_lucky = [&] {
    return tries_lucky_ && assumptions_.empty() && try_lucky(db_, settings_.phase);
  };
  if (!go_to_root()) return false;
  if (is_lucky()) return true;
  const Var before = db_.active();
  inprocess(&Simplifier::preprocess);
  inprocessing_steps_ = db_.clock.now();
  return db_.active() != before && is_lucky();
}

Status Search::run(const Budget& budget, uint64_t last_conflict) {
  failed_.clear();
  if (!begun_ && begin()) return Status::Satisfiable;
  while (!db_.refuted) {
    if (!db_.propagate()) {
      if (const auto glue = analysis_.resolve_conflict()) restarts_.on_learned(*glue);
      continue;
    }
    if (!do_what_is_due()) {
      if (const Status status = decide(); status != Status::Unknown) return status;
    }
    if (!db_.refuted && (budget.exhausted() || conflicts() >= last_conflict))
      return Status::Unknown;
  }
  return Status::Unsatisfiable;
}

bool Search::do_what_is_due() {
  assert(db_.trail.propagated == db_.trail.size);
  // A full trail is a model, which none of these may undo.
  if (db_.is_fully_assigned()) return false;
  if (reduction_.is_due(conflicts()) || learned_words(db_) > most_learned_words_)
    reduce_learned();
  else if (mode_is_over())
    switch_mode();
  else if (restarts_.is_due())
    restart();
  else if (settings_.reorder && db_.trail.level() == 0 && reordering_.is_due(conflicts()))
    reorder();
  else if (settings_.rephase && heuristics_.is_stable() && rephasing_.is_due(conflicts()))
    rephase();
  else if (simplifier_.probing_is_due())
    inprocess(&Simplifier::probe);
  else if (simplifier_.elimination_is_due(searched()))
    inprocess(&Simplifier::eliminate);
  else
    return false;
  return true;
}

Status Search::decide_assumption() {
  Trail& trail = db_.trail;
  const Lit id = assumptions_[trail.level()];
  const Lit lit = db_.names.inner_of_id(id);
  const Value value = lit == kNoLit ? db_.names.fixed_value(id) : trail[lit];
  assert(lit != kNoLit || value != kOpen);
  assert(lit == kNoLit || (db_.flags[lit.var()].frozen && !db_.flags[lit.var()].removed));
  if (value == kOpen) trail.decide(lit);
  // Level i belongs to assumption i, even if that holds already.
  if (value == kTrue) trail.levels.push_back({kNoLit, trail.size});
  if (value != kFalse) return Status::Unknown;
  if (lit == kNoLit) {
    failed_ = {id};
  } else {
    for (const Lit failed : analysis_.analyze_final(lit))
      failed_.push_back(db_.names.id_of_inner(failed));
  }
  return Status::Unsatisfiable;
}

/// Short runs of random decisions take focused mode to parts of the formula that it never visits.
/// Each upsets the queue, which slows a long refutation, so they come ever more seldom.
bool Search::decides_at_random() {
  constexpr double kConflicts = 10;
  constexpr uint64_t kConflictsForNewVariables = 10;
  if (settings_.random_percent > 0 && random_.chance(settings_.random_percent / 100)) return true;
  if (heuristics_.is_stable()) return false;
  // A query is mostly about its new variables, and may be over long before chance finds them.
  if (heuristics_.conflicts_since_growth() < kConflictsForNewVariables) return false;
  if (random_decisions_.is_due(conflicts()) && db_.trail.level() <= assumptions_.size() + 1) {
    const double growth = slow_growth(++random_decisions_.runs);
    random_until_ = conflicts() + static_cast<uint64_t>(kConflicts * growth);
    random_decisions_.set(
        random_until_, static_cast<double>(random_decisions_.runs * settings_.mode_interval) / 2);
  }
  return conflicts() < random_until_;
}

Var Search::random_variable() {
  constexpr int kTries = 20;
  for (int i = 0; i < kTries && db_.variables() > 0; ++i) {
    const Var var = random_.below(db_.variables());
    if (db_.trail[Lit(var, true)] == kOpen && !db_.flags[var].removed) return var;
  }
  return kNoVar;
}

bool Search::phase_of(Var var) const {
  const Phases& phases = heuristics_.phases;
  if (heuristics_.is_stable()) return (settings_.target ? phases.target : phases.saved)[var] != 0;
  // Two focused periods in eight ignore the saved phases.
  if (focus_.runs % 8 == 1) return settings_.phase;
  if (focus_.runs % 8 == 3) return !settings_.phase;
  return phases.saved[var] != 0;
}

Status Search::decide() {
  assert(db_.trail.propagated == db_.trail.size);
  if (db_.trail.level() < assumptions_.size()) return decide_assumption();
  Var var = decides_at_random() ? random_variable() : kNoVar;
  if (var == kNoVar) var = heuristics_.next();
  if (var == kNoVar) return Status::Satisfiable;
  assert(db_.is_active(var));
  ++db_.statistics.decisions;
  db_.trail.decide(Lit(var, phase_of(var)));
  return Status::Unknown;
}

bool Search::go_to_root() {
  heuristics_.backtrack(0);
  analysis_.forget_refs();
  return db_.propagate_root();
}

/// Keeps the decisions that would be made again first (van der Tak, Ramos and Heule, JSAT 2011).
void Search::restart() {
  restarts_.on_restart(++db_.statistics.restarts);
  const Trail& trail = db_.trail;
  auto level = static_cast<uint32_t>(assumptions_.size());
  if (settings_.reuse_trail) {
    const Var next = heuristics_.next();
    assert(next != kNoVar);
    for (; level < trail.level(); ++level, ++db_.statistics.reused_levels) {
      if (!heuristics_.outranks(trail.levels[level + 1].decision.var(), next)) break;
    }
  }
  heuristics_.backtrack(level);
}

void Search::reduce_learned() {
  reduction_.set(conflicts(), static_cast<double>(settings_.reduce_interval) *
                                  std::sqrt(static_cast<double>(++reduction_.runs + 1)));
  if (!go_to_root()) return;
  reduce(db_, most_learned_words_ / 3 * 2);
  // Irredundant clauses that lie among the learned ones count against the limit until they move.
  if (!db_.refuted && learned_words(db_) > most_learned_words_ / 4 * 3) collect_all(db_);
}

void Search::halve_learned() {
  // With fewer than some thousand clauses the search would hardly advance.
  constexpr size_t kFewestWords = 1 << 15;
  most_learned_words_ = std::max(kFewestWords, learned_words(db_) / 2);
  reduce_learned();
  if (!db_.refuted) collect_all(db_);
}

void Search::widen_learned(double factor) {
  assert(factor >= 1);
  const double words = factor * static_cast<double>(most_learned_words_);
  most_learned_words_ = words < 0x1p62 ? static_cast<size_t>(words) : SIZE_MAX;
}

bool Search::mode_is_over() const {
  if (settings_.modes != Modes::Both) return false;
  return heuristics_.is_stable() ? searched() - mode_start_ >= stable_steps_
                                 : focus_.is_due(conflicts());
}

void Search::switch_mode() {
  assert(settings_.modes == Modes::Both);
  ++db_.statistics.mode_switches;
  if (!go_to_root()) return;
  const bool stable = !heuristics_.is_stable();
  heuristics_.set_stable(stable);
  restarts_.begin_mode(stable);
  stable_steps_ = searched() - mode_start_;
  mode_start_ = searched();
  if (stable) return;
  const uint64_t period = ++focus_.runs + 1;
  focus_.set(conflicts(), static_cast<double>(settings_.mode_interval * period) *
                              std::pow(slow_growth(period), 4));
  random_decisions_.due = conflicts();
}

void Search::rephase() {
  enum Source { kBest, kWalk, kInverted, kInitial };
  constexpr std::array kCycle{kBest, kWalk, kInverted, kBest, kWalk, kInitial};
  const Source source = kCycle[rephasing_.runs++ % kCycle.size()];
  ++db_.statistics.rephasings;
  rephasing_.set(conflicts(), static_cast<double>(settings_.rephase_interval * rephasing_.runs) *
                                  std::pow(slow_growth(rephasing_.runs), 3));
  if (!go_to_root()) return;
  Phases& phases = heuristics_.phases;
  if (source == kBest) {
    phases.saved = phases.best;
    phases.best_length = 0;
  } else if (source != kWalk) {
    std::ranges::fill(phases.saved, settings_.phase == (source == kInitial));
  } else if (settings_.walk && clean(db_)) {
    const Steps before = db_.clock.now();
    const Steps since = searched() - std::exchange(last_walk_, searched());
    walk(db_, heuristics_, random_, allowance(settings_.walk_effort, since),
         settings_.lean_walk_kib << 10);
    inprocessing_steps_ += db_.clock.now() - before;
    db_.statistics.walk_steps += db_.clock.now() - before;
  }
  phases.retarget();
}

void Search::reorder() {
  ++db_.statistics.reorderings;
  reordering_.set(conflicts(),
                  static_cast<double>(settings_.reorder_interval * (++reordering_.runs + 1)));
  heuristics_.favour(occurrence_weights(db_));
}

void Search::inprocess(void (Simplifier::*step)(Steps, Tiers)) {
  const Steps before = db_.clock.now();
  const Steps searched_before = searched();
  if (!go_to_root() || !clean(db_)) return;
  is_simplifying_ = true;
  (simplifier_.*step)(searched_before, analysis_.tiers());
  is_simplifying_ = false;
  assert(db_.trail.level() == 0);
  heuristics_.grow(settings_.phase, false);
  // Tables with many dead variables waste the cache.
  if (clean(db_) && db_.active() < db_.variables() - db_.variables() / 10) compact_variables();
  inprocessing_steps_ += db_.clock.now() - before;
}

void Search::compact_variables() {
  if (go_to_root() && clean(db_)) heuristics_.renumber(compact(db_));
}

Schedule Search::schedule() const {
  Schedule schedule{.reductions = reduction_.runs,
                    .reduction_wait = reduction_.wait(conflicts()),
                    .rephasings = rephasing_.runs,
                    .rephasing_wait = rephasing_.wait(conflicts()),
                    .reorderings = reordering_.runs,
                    .reordering_wait = reordering_.wait(conflicts()),
                    .focused_periods = focus_.runs,
                    .focused_wait = focus_.wait(conflicts())};
  if (settings_.modes == Modes::Both && heuristics_.is_stable())
    schedule.stable_work = mode_is_over() ? 1 : stable_steps_ - (searched() - mode_start_);
  simplifier_.save(schedule, searched());
  for (const ScheduleField& field : kScheduleFields)
    schedule.*field.member = std::min(schedule.*field.member, field.most);
  return schedule;
}

void Search::resume(const Schedule& schedule) {
  begun_ = true;
  reduction_ = {conflicts() + schedule.reduction_wait, schedule.reductions};
  rephasing_ = {conflicts() + schedule.rephasing_wait, schedule.rephasings};
  reordering_ = {conflicts() + schedule.reordering_wait, schedule.reorderings};
  focus_ = {conflicts() + schedule.focused_wait, schedule.focused_periods};
  compact_variables();
  inprocessing_steps_ = db_.clock.now();
  simplifier_.resume(schedule);
  if (settings_.modes != Modes::Both || schedule.stable_work == 0 || db_.refuted) return;
  heuristics_.set_stable(true);
  restarts_.begin_mode(true);
  stable_steps_ = schedule.stable_work;
}

void Search::simplify() {
  inprocess(&Simplifier::probe);
  if (settings_.eliminate) inprocess(&Simplifier::eliminate);
}

}  // namespace posse::cdcl
