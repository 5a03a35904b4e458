// Under assumptions a run has two kinds of engine. A resident searches the formula F under them,
// and keeps its clauses for later queries. All others search F with the assumptions A as unit
// clauses. So that a resident can take any clause that travels, those all follow from F alone: a
// clause C that follows from F and A travels as C ∨ ¬A.
#pragma once

#include "cnf/clause_list.hpp"

namespace posse {

class Assumed {
 public:
  /// No two of them may be opposites.
  Assumed(std::span<const Lit> assumptions, Var variables);

  bool empty() const { return negated_.empty(); }
  /// From clauses that follow from F and A to those that follow from F, shortest first. Those that
  /// get too long to be shared are dropped.
  ClauseList discharge(const ClauseList& clauses) const;
  /// `clause` as it is under A, in `rest`. False if it is true then, or has no literal left.
  bool apply(Clause clause, std::vector<Lit>& rest) const;

 private:
  std::vector<Lit> negated_;
  LitMap<uint8_t> holds_;
};

}  // namespace posse
