#include "searches/structure/symmetry/remainder.hpp"

namespace posse::symmetry {

Remainder::Remainder(Formula formula, Meter& meter)
    : formula_(std::move(formula)),
      meter_(meter),
      occurrences_(formula_.variables(),
                   [&](const auto& add) {
                     for (uint32_t id = 0; id < formula_.size(); ++id) {
                       meter.spend(3 * formula_[id].size());
                       for (const Lit lit : formula_[id]) add(lit, id);
                     }
                   }),
      is_refuted_(formula_.has_empty_clause()),
      places_(formula_.variables(), kNever),
      deaths_(formula_.size(), kNever),
      open_(formula_.size()),
      counts_(formula_.variables()) {
  for (uint32_t id = 0; id < formula_.size(); ++id) {
    open_[id] = static_cast<uint32_t>(formula_[id].size());
    if (open_[id] == 1) fix_last_of(id);
  }
  for (uint32_t index = 0; index < 2 * variables(); ++index) {
    const Lit lit = Lit::from_index(index);
    counts_[lit] = static_cast<uint32_t>(occurrences_[lit].size());
    if (counts_[lit] == 0) maybe_pure_.push_back(~lit);
  }
  meter.spend(4 * (size_t{formula_.size()} + variables()));
  settle();
}

void Remainder::fix(Lit lit, Cause cause) {
  assert(places_[lit.var()] == kNever && !is_refuted_);
  places_[lit.var()] = now();
  trail_.push_back({lit, cause});
}

void Remainder::add(Lit first, Lit second) {
  assert(is_open(first, now()) && is_open(second, now()) && first.var() != second.var());
  if (added_.empty()) added_with_.resize(variables());
  for (const Lit lit : {first, second}) {
    added_with_[lit].push_back(clauses());
    ++counts_[lit];
  }
  added_.add({first, second});
  deaths_.push_back(kNever);
  open_.push_back(2);
}

void Remainder::settle() {
  while (!is_refuted_ && (propagated_ < now() || !maybe_pure_.empty())) {
    if (propagated_ < now()) {
      propagate(trail_[propagated_++].lit);
      continue;
    }
    const Lit lit = maybe_pure_.back();
    maybe_pure_.pop_back();
    if (matters(lit.var()) && counts_[~lit] == 0) fix(lit, Cause::Chosen);
  }
  // The trail ends with the literal that leaves a clause false.
  for (; now() > propagated_; trail_.pop_back()) places_[trail_.back().lit.var()] = kNever;
}

void Remainder::propagate(Lit lit) {
  for_each_clause(lit, propagated_, [&](uint32_t id) { let_die(id); });
  for_each_clause(~lit, propagated_, [&](uint32_t id) {
    if (--open_[id] == 0) is_refuted_ = true;
    if (open_[id] == 1 && !is_refuted_) fix_last_of(id);
  });
}

/// If that literal waits in the trail already, its turn will satisfy the clause or refute it.
void Remainder::fix_last_of(uint32_t id) {
  for (const Lit lit : (*this)[id]) {
    if (places_[lit.var()] == kNever && !is_refuted_) fix(lit, Cause::Implied);
  }
}

void Remainder::let_die(uint32_t id) {
  deaths_[id] = propagated_;
  meter_.spend(5 + 2 * (*this)[id].size());
  for (const Lit lit : (*this)[id]) {
    if (--counts_[lit] == 0) maybe_pure_.push_back(~lit);
  }
}

Remainder::Compact Remainder::compact() {
  assert(!is_refuted_ && propagated_ == now());
  Compact result{ClauseSet(static_cast<size_t>(std::ranges::count(deaths_, kNever))), {}};
  std::vector<Var> inner(variables());
  for (Var var = 0; var < variables(); ++var) {
    inner[var] = static_cast<Var>(result.outer.size());
    if (matters(var)) result.outer.push_back(var);
  }
  meter_.spend(2 * (size_t{clauses()} + variables()));
  std::vector<Lit> clause;
  for (uint32_t id = 0; id < clauses(); ++id) {
    if (!is_live(id, now())) continue;
    clause.clear();
    for_each_open(id, now(),
                  [&](Lit lit) { clause.emplace_back(inner[lit.var()], lit.positive()); });
    meter_.spend(25 + 8 * clause.size());
    if (!result.clauses.add(clause)) let_die(id);
  }
  return result;
}

}  // namespace posse::symmetry
