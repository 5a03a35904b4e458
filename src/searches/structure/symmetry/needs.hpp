// Which part of the formula a proof of some cuts must follow. If they end in a contradiction, that
// is often a small part, such as one clique of a graph.
//
// The history is a sequence of *moments*: one for each literal of the trail, and one for each
// symmetry that a cut applies. A variable is needed up to some moment, and a live clause as long as
// all its open variables are. The moments are found backwards from the contradiction.
#pragma once

#include "searches/structure/symmetry/fixing.hpp"

namespace posse::symmetry {

class Needs {
 public:
  using Moment = uint64_t;

  /// All variables, for ever.
  static Needs everything(const Remainder& rest) { return {rest, UINT64_MAX}; }
  /// `cuts` are all that have refuted `rest`, with their symmetries.
  static Needs of_refutation(const Remainder& rest, std::span<const Cut> cuts, Meter& meter);

  /// Whether it is needed once so many moments have passed.
  bool has(Lit lit, Moment moment) const { return until_[lit.var()] > moment; }
  /// The same for a clause that is live then.
  bool has_clause(uint32_t id, Moment moment) const { return clause_until_[id] > moment; }

 private:
  class Trace;

  Needs(const Remainder& rest, Moment until)
      : until_(rest.variables(), until), clause_until_(rest.clauses(), until) {}

  std::vector<Moment> until_;  // by variable
  std::vector<Moment> clause_until_;
};

}  // namespace posse::symmetry
