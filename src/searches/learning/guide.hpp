// CH-SAT's complete assignment I, which guides the choice of the next variable, with the paper's
// rules c.1 to c.4 for clauses and v.1 to v.4 for variables. Its cost counts added clauses too.
#pragma once

#include "cnf/assignment.hpp"
#include "searches/learning/false_clauses.hpp"
#include "searches/learning/listed_counts.hpp"
#include "searches/learning/packed_counts.hpp"

namespace posse {

enum class VariableRule { Random, Best, FirstImprovement };

class Guide {
 public:
  /// `clauses` will begin with those of `input`; the rest are added nogoods.
  Guide(const ClauseList& clauses, const Formula& input, Assignment values, ClauseTies ties);

  /// Takes in the clause that was just appended to the list.
  void attach(uint32_t index);
  /// Changes I, if need be, so that `lit` holds.
  void adopt(Lit lit) {
    if (!holds(values_, lit)) flip(lit);
  }

  const Assignment& values() const { return values_; }
  uint32_t cost() const { return falsified_.size(); }
  uint32_t falsified_input() const { return falsified_.of_input(); }
  /// By how much making the false literal `lit` true lowers the cost.
  int gain(Lit lit) { return listed_.gain(lit.var()) + packed_.gain(lit); }
  /// The first clause that passes `test`, among those with `lit` whose other literals are all
  /// false.
  template <class Test>
  std::optional<uint32_t> find_resting_on(Lit lit, Test test) {
    const bool held = holds(values_, lit);
    const auto listed = listed_.find(lit, held ? 1 : 0, test);
    return listed ? listed : packed_.find(lit.negated_if(held), held, test);
  }

  /// A clause that I leaves false.
  uint32_t choose_clause(ClauseRule rule, Random& random) const {
    return falsified_.choose(rule, random);
  }
  /// One of `candidates`, which are false under I.
  Lit choose_literal(VariableRule rule, std::span<const Lit> candidates, Random& random);

  Ticks take_ticks() {
    return std::exchange(ticks_, 0) + listed_.take_ticks() + packed_.take_ticks();
  }

 private:
  void flip(Lit lit);

  const ClauseList& clauses_;
  uint32_t listed_clauses_;  // the rest are packed
  Assignment values_;
  ListedCounts listed_;
  PackedCounts packed_;
  std::vector<uint32_t> made_;    // the clauses that the last flip satisfied
  std::vector<uint32_t> broken_;  // and those that it falsified
  FalseClauses falsified_;
  Ticks ticks_ = 0;
};

}  // namespace posse
