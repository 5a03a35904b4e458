#include "cdcl/simplify/window.hpp"

#include <cassert>

namespace posse::cdcl {

Window::Window(Database& db, Size size)
    : db_(db),
      size_(size),
      solver_(db.clock, db.statistics.conflicts),
      inner_(db.variables(), kNoVar),
      variable_stamps_(db.variables()) {
  // A long clause hardly constrains a window, but fills it with variables.
  constexpr uint32_t kLongest = 64;
  db.for_each_irredundant([&](Ref ref, const StoredClause& clause) {
    if (clause.size <= kLongest) refs_.push_back(ref);
  });
  longs_ = {db.variables(), [&](const auto& add) {
              for (uint32_t i = 0; i < refs_.size(); ++i) {
                for (const Lit lit : db.arena[refs_[i]]) add(lit, i);
                db.clock.spend(db.arena[refs_[i]].size / 2);
              }
            }};
  clause_stamps_.resize(refs_.size());
  for (Var var = 0; var < db.variables(); ++var) {
    parents_.emplace_back(var, true);
    next_equal_.push_back(var);
  }
}

Lit Window::representative(Lit lit) const {
  while (parents_[lit.var()].var() != lit.var())
    lit = parents_[lit.var()].negated_if(!lit.positive());
  return lit;
}

void Window::merge(Lit first, Lit second) {
  first = representative(first);
  second = representative(second);
  if (first.var() == second.var()) return;
  if (first.var() > second.var()) std::swap(first, second);
  assert(parents_[second.var()] == Lit(second.var(), true));
  parents_[second.var()] = first.negated_if(!second.positive());
  std::swap(next_equal_[first.var()], next_equal_[second.var()]);
}

Lit Window::inner(Lit lit) {
  Var& var = inner_[lit.var()];
  if (var == kNoVar) {
    var = variables();
    outer_.push_back(lit.var());
  }
  return {var, lit.positive()};
}

void Window::take(Clause clause) {
  db_.clock.count(2 + clause.size());
  literals_.clear();
  bool merged = false;
  for (const Lit original : clause) {
    const Lit lit = representative(original);
    if (db_.trail[lit] == kTrue || std::ranges::find(literals_, ~lit) != literals_.end()) return;
    if (std::ranges::find(literals_, lit) != literals_.end())
      merged = true;
    else if (db_.trail[lit] == kOpen)
      literals_.push_back(lit);
  }
  assert(!literals_.empty());
  // With two literals made one, it propagates sooner than the clause that the proof knows.
  if (merged) lemmas_.push_back(clauses_.size());
  for (Lit& lit : literals_) lit = inner(lit);
  clauses_.add(literals_);
}

void Window::take_clauses_of(Lit lit) {
  for (const Lit other : db_.watches.binaries(lit)) {
    if (is_full()) return;
    if (variable_stamps_[other.var()] != stamp_) take(std::array{lit, other});
  }
  for (const uint32_t index : longs_[lit]) {
    if (is_full()) return;
    if (std::exchange(clause_stamps_[index], stamp_) != stamp_)
      take(db_.arena[refs_[index]].literals());
  }
}

void Window::open(Var centre) {
  assert(outer_.empty() && lemmas_.empty() && logged_ == 0);
  assert(representative(Lit(centre, true)).var() == centre);
  ++stamp_;
  clauses_.clear();
  inner(Lit(centre, true));
  size_t next = 0;
  for (uint32_t depth = 0; depth < size_.depth; ++depth) {
    for (const size_t end = outer_.size(); next < end && !is_full(); ++next) {
      Var var = outer_[next];
      do {
        take_clauses_of(Lit(var, false));
        take_clauses_of(Lit(var, true));
        variable_stamps_[var] = stamp_;
        var = next_equal_[var];
        db_.clock.spend(6);
      } while (var != outer_[next] && !is_full());
    }
  }
  solver_.reset(variables());
  for (const Clause clause : clauses_) solver_.add(clause);
  assert(solver_.clauses().size() == clauses_.size());
  seen_clauses_ = clauses_.size();
}

void Window::load_outer(Clause clause) {
  literals_.clear();
  for (const Lit lit : clause) literals_.push_back(outer(lit));
}

void Window::log_lemmas() {
  if (!db_.proof.is_on()) return;
  while (seen_clauses_ < solver_.clauses().size()) lemmas_.push_back(seen_clauses_++);
  for (; logged_ < lemmas_.size(); ++logged_) {
    load_outer(solver_.clauses()[lemmas_[logged_]]);
    db_.proof.add(literals_);
  }
}

void Window::close() {
  assert(logged_ <= lemmas_.size());
  for (const uint32_t lemma : std::span(lemmas_).first(std::exchange(logged_, 0))) {
    load_outer(solver_.clauses()[lemma]);
    db_.proof.remove(literals_);
  }
  lemmas_.clear();
  for (const Var var : outer_) inner_[var] = kNoVar;
  outer_.clear();
}

}  // namespace posse::cdcl
