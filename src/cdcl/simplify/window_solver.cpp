#include "cdcl/simplify/window_solver.hpp"

#include <cassert>

namespace posse::cdcl {

void WindowSolver::reset(Var variables) {
  clauses_.clear();
  for (size_t index = 0; index < 2 * phases_.size(); ++index) watches_[index].clear();
  watches_.resize(std::max(watches_.size(), 2 * size_t{variables}));
  trail_.grow(variables);
  trail_.values.fill(kOpen);
  trail_.levels.resize(1);
  trail_.size = trail_.propagated = 0;
  phases_.assign(variables, 0);
  // The first variables are the window's centre, and are decided first.
  analyzed_.clear();
  for (Var var = variables; var-- > 0;) analyzed_.push_back(var);
  queue_.arrange(analyzed_);
  learned_literals_ = 0;
  refuted_ = false;
  clock_.spend(20 + variables);
}

uint32_t WindowSolver::store(Clause clause) {
  const uint32_t index = clauses_.size();
  clauses_.add(clause);
  if (clause.size() > 1) {
    for (const Lit lit : clause.first(2)) watches_[lit.index()].push_back(index);
  }
  clock_.count(3);
  return index;
}

void WindowSolver::add(Clause clause) {
  assert(!clause.empty() && trail_.level() == 0 && trail_.propagated == 0);
  store(clause);
  if (clause.size() > 1) return;
  refuted_ |= trail_[clause[0]] == kFalse;
  if (trail_[clause[0]] == kOpen) trail_.push(clause[0], 0, Reason());
}

bool WindowSolver::move_watch(uint32_t clause, Lit lit) {
  const std::span<Lit> literals = literals_of(clause);
  assert(literals[1] == lit);
  for (Lit& other : literals.subspan(2)) {
    if (trail_[other] == kFalse) continue;
    literals[1] = std::exchange(other, lit);
    watches_[literals[1].index()].push_back(clause);
    return true;
  }
  return false;
}

uint32_t WindowSolver::propagate() {
  uint32_t conflict = kNoClause;
  while (conflict == kNoClause && trail_.propagated < trail_.size) {
    const Lit falsified = ~trail_.literals[trail_.propagated++];
    clock_.count(3 + 2 * watches_[falsified.index()].size());
    std::erase_if(watches_[falsified.index()], [&](uint32_t clause) {
      const std::span<Lit> literals = literals_of(clause);
      assert(literals[0] == falsified || literals[1] == falsified);
      literals[0] = Lit::from_index(literals[0].index() ^ literals[1].index() ^ falsified.index());
      literals[1] = falsified;
      if (trail_[literals[0]] == kTrue || conflict != kNoClause) return false;
      if (move_watch(clause, falsified)) return true;
      if (trail_[literals[0]] == kFalse)
        conflict = clause;
      else
        trail_.push(literals[0], trail_.level(), Reason::clause(clause));
      return false;
    });
  }
  return conflict;
}

void WindowSolver::backtrack(uint32_t level) {
  trail_.backtrack(level, [&](Lit lit) {
    phases_[lit.var()] = lit.positive();
    queue_.on_unassigned(lit.var());
  });
}

void WindowSolver::learn_from(uint32_t conflict) {
  assert(trail_.level() > 0 && trail_.falsifies(clauses_[conflict]));
  learned_.assign(1, kNoLit);
  analyzed_.clear();
  uint32_t open = 0;
  uint32_t position = trail_.size;
  for (uint32_t clause = conflict;; clause = trail_.of(learned_[0]).reason.ref()) {
    for (const Lit lit : clauses_[clause]) {
      Assigned& assigned = trail_.of(lit);
      if (assigned.level == 0 || std::exchange(assigned.marks, 1) != 0) continue;
      analyzed_.push_back(lit.var());
      if (assigned.level == trail_.level())
        ++open;
      else
        learned_.push_back(lit);
    }
    while (trail_.of(trail_.literals[--position]).marks == 0) continue;
    learned_[0] = ~trail_.literals[position];
    assert(open > 0 && trail_.level_of(learned_[0]) == trail_.level());
    if (--open == 0) break;
  }
  for (const Var var : analyzed_) {
    trail_.vars[var].marks = 0;
    queue_.move_to_front(var);
  }
  clock_.spend(10 + 4 * analyzed_.size());
  uint32_t level = 0;
  for (Lit& lit : std::span(learned_).subspan(1)) {
    if (trail_.level_of(lit) <= level) continue;
    level = trail_.level_of(lit);
    std::swap(lit, learned_[1]);
  }
  assert(level < trail_.level());
  backtrack(level);
  learned_literals_ += learned_.size();
  trail_.push(learned_[0], level, Reason::clause(store(learned_)));
}

Status WindowSolver::decide(std::span<const Lit> assumptions) {
  for (const Lit lit : assumptions) {
    if (trail_[lit] == kFalse) return Status::Unsatisfiable;
    if (trail_[lit] == kTrue) continue;
    trail_.decide(lit);
    return Status::Unknown;
  }
  assert(trail_.propagated == trail_.size);
  const Var var = queue_.first([&](Var other) { return trail_[Lit(other, true)] == kOpen; });
  if (var == kNoVar) return Status::Satisfiable;
  trail_.decide(Lit(var, phases_[var] != 0));
  clock_.count(2);
  return Status::Unknown;
}

Status WindowSolver::solve(std::span<const Lit> assumptions, const Budget& budget) {
  backtrack(0);
  clock_.spend(5);
  while (!refuted_) {
    if (const uint32_t conflict = propagate(); conflict != kNoClause) {
      refuted_ = trail_.level() == 0;
      if (!refuted_) learn_from(conflict);
    } else if (const Status status = decide(assumptions);
               status != Status::Unknown || budget.exhausted() || is_full()) {
      return status;
    }
  }
  return Status::Unsatisfiable;
}

bool WindowSolver::flip(Var var) {
  assert(trail_.size == phases_.size());
  const Lit lit(var, holds(Lit(var, true)));
  if (trail_.level_of(lit) == 0) return false;
  // A clause that does not watch `lit` has another true literal among its watches.
  bool needed = false;
  std::erase_if(watches_[lit.index()], [&](uint32_t clause) {
    if (needed) return false;
    const std::span<Lit> literals = literals_of(clause);
    if (literals[0] == lit) std::swap(literals[0], literals[1]);
    clock_.count(2);
    if (holds(literals[0])) return false;
    needed = !move_watch(clause, lit);
    return !needed;
  });
  if (needed) return false;
  std::swap(trail_.values[lit], trail_.values[~lit]);
  assert(trail_.literals[trail_.of(lit).position] == lit);
  trail_.literals[trail_.of(lit).position] = ~lit;
  return true;
}

void WindowSolver::scatter_phases() {
  backtrack(0);
  for (uint8_t& phase : phases_) phase = random_.coin();
  clock_.count(phases_.size() / 2);
}

}  // namespace posse::cdcl
