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
  /// The same for a clause, as it is at `time`.
  bool has_clause(uint32_t id, Time time, Moment moment) const;

 private:
  Needs(const Remainder& rest, Moment until) : rest_(rest), until_(rest.variables(), until) {}

  void add(Lit lit, Moment moment) { until_[lit.var()] = std::max(until_[lit.var()], moment + 1); }
  /// These take the moment after what they undo, and leave the one before.
  void undo_fixing(Time place, Moment& moment);
  void undo(const Cut& cut, Moment& moment, Meter& meter);

  const Remainder& rest_;
  std::vector<Moment> until_;  // by variable
};

}  // namespace posse::symmetry
