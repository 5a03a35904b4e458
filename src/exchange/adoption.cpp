#include "exchange/adoption.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace posse {
namespace {

Formula formula_of_snapshot(const Snapshot& snapshot, std::span<const Lit> assumptions) {
  ClauseList units;
  for (const Lit lit : snapshot.fixed) units.add({lit});
  for (const Lit lit : assumptions) units.add({lit});
  assert(snapshot.irredundant.variables() == snapshot.variables());
  return extended(snapshot.irredundant, units);
}

Simplification simplified_further(const Simplification& before, const Snapshot& snapshot,
                                  std::span<const Lit> assumptions) {
  ClauseList stack;
  stack.add_all(before.removed);
  stack.add_all(snapshot.removed);
  std::vector<Var> added(before.added.begin(), before.added.end());
  added.insert(added.end(), snapshot.added.begin(), snapshot.added.end());
  return {formula_of_snapshot(snapshot, assumptions),
          {snapshot.variables(), std::move(stack)},
          ConstArray(std::move(added))};
}

/// The added variables get the snapshot's best phases.
Elite carried_over(const Elite& elite, const Snapshot& snapshot, const Formula& formula) {
  Assignment values = elite.unpack();
  assert(values.size() == snapshot.user_variables);
  values.resize(snapshot.variables());
  for (const Snapshot::Active& variable : snapshot.active) {
    if (variable.var >= snapshot.user_variables) values[variable.var] = variable.phases >> 2;
  }
  for (const Lit lit : snapshot.fixed) make_true(values, lit);
  return Elite::pack(elite.origin, count_falsified(formula, values), values);
}

/// From the numbers of a formula to those of its restriction.
class Renaming {
 public:
  Renaming(Var variables, std::span<const Restriction::Copy> copies)
      : images_(variables), variables_(variables) {
    std::iota(images_.begin(), images_.end(), 0);
    for (const Restriction::Copy& copy : copies) images_[copy.var] = variables_++;
  }

  Var variables() const { return variables_; }
  Lit operator()(Lit lit) const { return {images_[lit.var()], lit.positive()}; }
  /// Whether all its variables are the formula's, and have no copy.
  bool keeps(Clause clause) const {
    return std::ranges::all_of(
        clause, [&](Lit lit) { return lit.var() < images_.size() && (*this)(lit) == lit; });
  }

 private:
  std::vector<Var> images_;
  Var variables_;
};

Simplification restricted(const Simplification& before, const Restriction& restriction,
                          const Renaming& renaming) {
  ClauseList clauses;
  clauses.add_all(before.formula);
  clauses.add_all(restriction.clauses);
  for (Lit& lit : clauses.literals) lit = renaming(lit);
  ClauseList stack;
  stack.add_all(before.removed);
  std::vector<Var> added(before.added.begin(), before.added.end());
  for (const auto& [var, number] : restriction.copies) {
    for (const Lit lit : {Lit(var, true), Lit(var, false)}) stack.add({lit, ~renaming(lit)});
    added.push_back(number);
  }
  return {{renaming.variables(), std::move(clauses)},
          {renaming.variables(), std::move(stack)},
          ConstArray(std::move(added)),
          restriction.clauses.size()};
}

/// The restriction may name variables that the solver has removed. So it takes the formula anew,
/// with its heuristics and with what it has learned, and soon simplifies again.
Snapshot restarted(const Snapshot& snapshot, const Renaming& renaming) {
  constexpr uint32_t kDueForAll = 31;
  const auto image_of = [&](Var var) { return renaming(Lit(var, true)).var(); };
  std::vector<Snapshot::Active> by_variable(snapshot.user_variables);
  for (const Snapshot::Active& variable : snapshot.active) {
    if (variable.var < snapshot.user_variables) by_variable[variable.var] = variable;
  }
  std::vector<uint8_t> is_fixed(snapshot.user_variables);
  std::vector<Lit> fixed;
  for (const Lit& lit : snapshot.fixed) {
    if (renaming.keeps({&lit, 1})) is_fixed[fixed.emplace_back(lit).var()] = 1;
  }
  std::vector<Snapshot::Active> active;
  for (Var var = 0; var < snapshot.user_variables; ++var) {
    if (is_fixed[var] != 0) continue;
    active.push_back(by_variable[var]);
    active.back().var = image_of(var);
    active.back().due = kDueForAll;
  }
  ClauseList learned;
  std::vector<Snapshot::Merit> merits;
  for (uint32_t i = 0; i < snapshot.learned.size(); ++i) {
    if (!renaming.keeps(snapshot.learned[i])) continue;
    learned.add(snapshot.learned[i]);
    merits.push_back(snapshot.merits[i]);
  }
  Schedule schedule = snapshot.schedule;
  schedule.probing_wait = schedule.elimination_wait = schedule.elimination_growth = 0;
  const Var variables = renaming.variables();
  return {.user_variables = variables,
          .active = ConstArray(std::move(active)),
          .fixed = ConstArray(std::move(fixed)),
          .irredundant = {variables, {}},
          .learned = {variables, std::move(learned)},
          .merits = ConstArray(std::move(merits)),
          .removed = {variables, {}},
          .schedule = schedule,
          .needs_formula = true};
}

}  // namespace

/// The new formula is the old one with the removed variables quantified away. So a clause without
/// those still follows from it, and only such may stay: an engine that prunes by symmetry or
/// autarky could be misled by any other. The open cubes may name removed variables, which are free
/// in the new formula. That repeats some work, and loses no model.
bool adopt_snapshot(Checkpoint& checkpoint, std::span<const Lit> assumptions) {
  Handover& state = checkpoint.state;
  if (!state.search || state.search->needs_formula) return false;
  const Snapshot& snapshot = *state.search;
  std::vector<uint8_t> is_left(snapshot.variables());
  for (const Snapshot::Active& variable : snapshot.active) is_left[variable.var] = 1;
  for (const Lit lit : snapshot.fixed) is_left[lit.var()] = 1;
  const auto stays = [&](Lit lit) { return is_left[lit.var()] != 0; };
  if (!std::ranges::all_of(assumptions, stays)) return false;

  Simplification simplification = simplified_further(
      checkpoint.simplification.value_or(Simplification()), snapshot, assumptions);
  Handover next{.open = state.open,
                .search = Snapshot{.user_variables = snapshot.variables(),
                                   .active = snapshot.active,
                                   .fixed = snapshot.fixed,
                                   .irredundant = {snapshot.variables(), {}},
                                   .learned = snapshot.learned,
                                   .merits = snapshot.merits,
                                   .removed = {snapshot.variables(), {}},
                                   .schedule = snapshot.schedule,
                                   .needs_formula = true}};
  for (const Clause clause : state.clauses) {
    if (std::ranges::all_of(clause, stays)) next.clauses.add(clause);
  }
  for (const Elite& elite : state.elites)
    next.elites.push_back(carried_over(elite, snapshot, simplification.formula));
  std::ranges::stable_sort(next.elites, {}, &Elite::falsified);
  assert(!next.search->flaw());
  state = std::move(next);
  checkpoint.simplification = std::move(simplification);
  return true;
}

/// What has followed from the formula still does, unless it is about an original that a copy has
/// replaced. Open cubes of such variables would each be the whole search, so they begin anew.
void adopt_restriction(Checkpoint& checkpoint, const Formula& input,
                       const Restriction& restriction) {
  const Simplification before = checkpoint.simplification.value_or(Simplification{input, {}, {}});
  assert(before.restricting_clauses == 0);
  const Renaming renaming(before.formula.variables(), restriction.copies);
  const auto keeps = [&](Clause clause) { return renaming.keeps(clause); };
  const Handover& state = checkpoint.state;
  Handover next;
  for (const Clause clause : state.clauses) {
    if (keeps(clause)) next.clauses.add(clause);
  }
  if (std::ranges::all_of(state.open, keeps)) next.open = state.open;
  for (const Elite& elite : state.elites) {
    Assignment values = elite.unpack();
    for (const Restriction::Copy& copy : restriction.copies) values.push_back(values[copy.var]);
    next.elites.push_back(Elite::pack(elite.origin, elite.falsified, values));
  }
  if (state.search) next.search = restarted(*state.search, renaming);
  assert(!next.search || !next.search->flaw());
  checkpoint.simplification = restricted(before, restriction, renaming);
  checkpoint.state = std::move(next);
}

}  // namespace posse
