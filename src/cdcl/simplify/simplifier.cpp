#include "cdcl/simplify/simplifier.hpp"

#include <cassert>

#include "cdcl/simplify/techniques.hpp"
#include "cdcl/state/collect.hpp"

namespace posse::cdcl {
namespace {

/// For each clause: about half of what an elimination takes, and somewhat more than all of it.
constexpr Steps kStepsBeforeFirstElimination = 50;
constexpr Steps kStepsBetweenEliminations = 150;

}  // namespace

bool Simplifier::is_large() const {
  // Nearly all long clauses of a large formula have three literals.
  return 3 * db_.irredundant_clauses + 2 * db_.binary_clauses >= settings_.large_literals;
}

void Simplifier::schedule_early_elimination(Steps searched, Steps per_clause) {
  if (is_large())
    early_elimination_ = searched + per_clause * (db_.irredundant_clauses + db_.binary_clauses);
}

double Simplifier::size_factor() const {
  const double digits =
      std::log10(static_cast<double>(db_.irredundant_clauses + db_.binary_clauses) + 9);
  return 25 + 4.5 * (digits - 5) * (digits - 5);
}

void Simplifier::schedule_probing() {
  const uint64_t round = probing_.runs + 1;
  probing_.set(db_.statistics.conflicts, static_cast<double>(settings_.probe_interval * round) *
                                             slow_growth(round) * size_factor());
}

void Simplifier::schedule_elimination() {
  const uint64_t round = elimination_.runs + 1;
  elimination_.set(db_.statistics.conflicts,
                   static_cast<double>(settings_.eliminate_interval * round) *
                       std::pow(slow_growth(round), 2) * size_factor());
}

void Simplifier::hasten() {
  const std::array before{probing_.due, elimination_.due};
  schedule_probing();
  schedule_elimination();
  probing_.due = std::min(probing_.due, before[0]);
  elimination_.due = std::min(elimination_.due, before[1]);
}

void Simplifier::save(Schedule& schedule, Steps searched) const {
  schedule.probings = probing_.runs;
  schedule.probing_wait = probing_.wait(db_.statistics.conflicts);
  schedule.work_since_probing = searched - last_probing_;
  schedule.eliminations = elimination_.runs;
  schedule.elimination_wait = elimination_.wait(db_.statistics.conflicts);
  schedule.work_since_elimination = searched - last_elimination_;
  schedule.elimination_growth = growth_;
  schedule.sweep_passes = sweep_passes_;
}

void Simplifier::resume(const Schedule& schedule) {
  probing_ = {db_.statistics.conflicts + schedule.probing_wait, schedule.probings};
  elimination_ = {db_.statistics.conflicts + schedule.elimination_wait, schedule.eliminations};
  // These lie before step 0. They wrap around, and so do the differences that are taken of them.
  last_probing_ = 0 - schedule.work_since_probing;
  last_elimination_ = 0 - schedule.work_since_elimination;
  growth_ = static_cast<uint32_t>(schedule.elimination_growth);
  sweep_passes_ = static_cast<uint32_t>(schedule.sweep_passes);
  schedule_early_elimination(0, kStepsBetweenEliminations);
}

void Simplifier::run_substitute() {
  // Rewriting can make new binary clauses, and so new equivalences.
  constexpr int kRounds = 2;
  // It rebuilds all watches, which a few equivalences in a large formula do not repay.
  constexpr Var kVariablesPerEquivalence = 1000;
  const Var fewest = is_large() ? db_.active() / kVariablesPerEquivalence : 0;
  const Charge charge(db_.clock, db_.statistics.substitute_steps);
  for (int round = 0; round < kRounds && clean(db_) && settings_.substitute; ++round) {
    if (is_over() || !substitute(db_, fewest)) break;
  }
  clean(db_);
}

void Simplifier::run_congruence() {
  if (!settings_.congruence || is_over() || congruence_delay_.skips_turn()) return;
  const Charge charge(db_.clock, db_.statistics.congruence_steps);
  Gates gates = extract_gates(db_);
  gates_ = gates.size();
  const uint64_t found =
      close_under_congruence(db_, std::move(gates), allowance(settings_.congruence_effort, since_));
  congruence_delay_.record(1000 * found > db_.active());
  clean(db_);
}

void Simplifier::run_circuit(bool generous) {
  constexpr Steps kGenerosity = 4;
  constexpr Steps kStepsPerCandidate = 600;
  constexpr Steps kSetUpPerGate = 100;
  if (!settings_.circuit || is_over() || (settings_.congruence && gates_ == 0)) return;
  const Steps steps = allowance(settings_.circuit_effort, since_);
  if (!generous && (kSetUpPerGate * gates_.value_or(0) > steps || circuit_delay_.skips_turn()))
    return;
  const uint64_t found = [&] {
    const Charge charge(db_.clock, db_.statistics.circuit_steps);
    Gates gates = extract_gates(db_);
    gates_ = gates.size();
    return sweep_circuit(db_, std::move(gates), generous ? kGenerosity * steps : steps,
                         generous ? kStepsPerCandidate : 0,
                         settings_.seed + db_.statistics.conflicts);
  }();
  circuit_delay_.record(1000 * found > db_.active());
  if (found > 0) run_substitute();
}

void Simplifier::run_backbone() {
  if (!settings_.backbone || is_over()) return;
  const Charge charge(db_.clock, db_.statistics.backbone_steps);
  find_backbone(db_, budget(settings_.backbone_effort));
  clean(db_);
}

void Simplifier::run_vivify(Tiers tiers) {
  if (!settings_.vivify || is_over()) return;
  const Charge charge(db_.clock, db_.statistics.vivify_steps);
  vivify(db_, tiers, budget(settings_.vivify_effort), irredundant_delay_);
  collect_all(db_);
}

void Simplifier::run_sweep() {
  if (!settings_.sweep || is_over() || sweep_delay_.skips_turn()) return;
  // Its set-up reads and indexes the whole formula, which a huge one has to earn by searching.
  constexpr Steps kMostWordsPerStep = 8;
  constexpr Steps kFewWords = 1'000'000;
  const Budget steps = budget(settings_.sweep_effort);
  if (db_.first_redundant > kFewWords + kMostWordsPerStep * steps.left()) return;
  const Charge charge(db_.clock, db_.statistics.sweep_steps);
  const SweepResult result = sweep(db_, sweep_passes_, steps);
  sweep_passes_ += result.finished_pass ? 1 : 0;
  sweep_delay_.record(1000 * result.found > result.visited);
  clean(db_);
}

void Simplifier::run_transitive() {
  if (!settings_.transitive || is_over()) return;
  reduce_transitively(db_, transitive_cursor_, budget(settings_.transitive_effort));
  clean(db_);
}

void Simplifier::run_factor(double effort) {
  // A large formula waits until elimination has made it smaller.
  const double digits = std::log10(db_.active() + 1.0);
  if (!settings_.factor || is_over() || digits >= static_cast<double>(5 + elimination_.runs) ||
      !clean(db_))
    return;
  const Charge charge(db_.clock, db_.statistics.factor_steps);
  factor(db_, budget(effort), growth_);
}

bool Simplifier::run_eliminate(Budget& budget) {
  // Garbage is collected before the clauses and their lists have grown by much.
  constexpr double kMostSwelling = 1.25;
  const Charge charge(db_.clock, db_.statistics.eliminate_steps);
  const uint64_t before = db_.statistics.eliminated_variables;
  for (bool goes_on = true; goes_on;) {
    goes_on = settings_.eliminate && !is_over() &&
              !eliminate_variables(db_, growth_, settings_.definitions, budget,
                                   is_large() ? std::optional(kMostSwelling) : std::nullopt);
    const Steps start = db_.clock.now();
    collect_all(db_);
    if (goes_on) budget.extend(db_.clock.now() - start);
  }
  return db_.statistics.eliminated_variables > before && !budget.exhausted();
}

void Simplifier::preprocess(Steps /*searched*/, Tiers /*tiers*/) {
  assert(db_.is_clean());
  last_probing_ = last_elimination_ = 0;  // the search counts its steps from here
  run_congruence();
  run_substitute();
  run_circuit(true);
  run_backbone();
  run_sweep();
  run_substitute();
  // The whole search profits from what is saved now.
  constexpr double kFirstFactorBoost = 10;
  run_factor(kFirstFactorBoost * settings_.factor_effort);
  if (probing_.runs == 0) schedule_probing();
  if (elimination_.runs > 0) return;
  schedule_elimination();
  schedule_early_elimination(0, kStepsBeforeFirstElimination);
}

void Simplifier::probe(Steps searched, Tiers tiers) {
  assert(db_.is_clean());
  since_ = searched - std::exchange(last_probing_, searched);
  run_congruence();
  run_substitute();
  run_circuit(false);
  run_backbone();
  run_vivify(tiers);
  run_sweep();
  run_substitute();
  run_transitive();
  run_backbone();
  run_factor(settings_.factor_effort);
  ++probing_.runs;
  schedule_probing();
}

void Simplifier::eliminate(Steps searched, Tiers tiers) {
  constexpr int kRounds = 2;
  constexpr uint32_t kMostGrowth = 16;
  assert(db_.is_clean());
  since_ = searched - std::exchange(last_elimination_, searched);
  // The first elimination takes most gates apart. On a large formula it follows `preprocess` soon.
  if (elimination_.runs == 0 && !is_large()) run_circuit(true);
  const Var active = db_.active();
  Budget resolving = budget(settings_.eliminate_effort);
  // An early round may try each variable once.
  constexpr Steps kStepsPerTry = 50;
  if (std::exchange(early_elimination_, UINT64_MAX) != UINT64_MAX && !resolving.exhausted())
    resolving.extend(kStepsPerTry * active);
  for (int round = 0; round < kRounds && !is_over(); ++round) {
    const Steps before = db_.clock.now();
    if (settings_.subsume) subsume(db_, tiers, budget(settings_.subsume_effort / kRounds));
    resolving.extend(db_.clock.now() - before);
    db_.statistics.subsume_steps += db_.clock.now() - before;
    if (!run_eliminate(resolving)) break;
  }
  constexpr double kMostLeftByGain = 0.95;
  if (db_.active() < kMostLeftByGain * active)
    schedule_early_elimination(searched, kStepsBetweenEliminations);
  if (growth_ < kMostGrowth) {
    growth_ = std::max(1U, 2 * growth_);
    for (VariableFlags& flags : db_.flags) flags.eliminate = true;
  }
  ++elimination_.runs;
  schedule_elimination();
}

}  // namespace posse::cdcl
