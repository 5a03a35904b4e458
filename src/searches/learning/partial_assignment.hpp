// CH-SAT's partial assignment PS, and the nogoods that its dead ends give.
#pragma once

#include <optional>
#include <unordered_map>

#include "cnf/clause_list.hpp"
#include "engine/meter.hpp"

namespace posse {

class PartialAssignment {
 public:
  /// Propagation reorders the literals inside the clauses.
  PartialAssignment(Var variables, ClauseList& clauses);

  bool is_free(Lit lit) const { return value_[lit] == 0; }
  bool is_false(Lit lit) const { return value_[lit] < 0; }
  std::span<const Lit> trail() const { return trail_; }

  void decide(Lit lit);
  /// Adds a literal whose opposite would falsify the clause `reason`.
  void force(Lit lit, uint32_t reason);
  /// Unassigns everything, or with `keep_facts` all that depends on a decision.
  void abandon(bool keep_facts);

  /// Lets `propagate` use a clause. No decision may be on the trail. False if it is falsified.
  bool watch(uint32_t index);
  /// Forces all that the watched clauses imply, or returns a clause that is falsified.
  std::optional<uint32_t> propagate();

  /// The paper's nogood: the negation of PS without its forced variables.
  std::vector<Lit> negated_decisions() const { return negation(decisions_); }
  /// The first-UIP resolvent of a falsified clause, without literals that the others imply.
  std::vector<Lit> shortened_nogood(uint32_t conflict);

  Ticks take_ticks() { return std::exchange(ticks_, 0); }

 private:
  static constexpr uint32_t kDecided = UINT32_MAX;
  /// In a clause of this many literals, the search for a watch goes on where it last ended.
  static constexpr size_t kLong = 256;

  struct Origin {
    uint32_t level = 0;
    uint32_t reason = kDecided;
  };
  struct Watch {
    uint32_t clause;
    Lit blocker;  // if it is true, the clause need not be read
  };

  std::span<Lit> literals(uint32_t index);
  std::optional<uint32_t> visit_watches(Lit falsified);
  /// In a long clause, a literal after the two watched ones that is not false, or the end.
  std::span<Lit>::iterator next_watch(uint32_t index, std::span<Lit> clause);
  bool is_implied(Lit lit) const;

  ClauseList& clauses_;
  LitMap<int8_t> value_;
  std::vector<Origin> origins_;
  LitMap<std::vector<Watch>> watches_;
  std::unordered_map<uint32_t, ptrdiff_t> searched_to_;  // by long clause
  std::vector<Lit> trail_;
  std::vector<Lit> decisions_;
  size_t propagated_ = 0;
  std::vector<uint8_t> seen_;
  Ticks ticks_ = 0;
};

}  // namespace posse
