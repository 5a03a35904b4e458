// Symmetry breaking by units and binary clauses, after Anders, Codel and Heule's symmetry fixing.
//
// The literals that symmetries map to each other are an *orbit*. If a model makes any of them true,
// some model makes a chosen one true, the *leader*. So the others, its *followers*, may be made to
// imply it. That is one *cut*. If a whole clause lies in the orbit, the leader is simply true. The
// symmetries that leave the leader in its place are still symmetries, and serve for the next cut.
// When those at hand are used up, a new round looks for the symmetries of what is left.
//
// Invariant: the remainder has a model if the formula has, and each of its models is one of the
// formula.
#pragma once

#include <functional>

#include "searches/structure/symmetry/permutation.hpp"
#include "searches/structure/symmetry/remainder.hpp"

namespace posse::symmetry {

struct Cut {
  /// Before it: the time, and the number of clauses.
  Time time;
  uint32_t clauses;
  /// Up to this time, the cut itself fixed the literals: the leader, or some followers.
  Time own_until;
  Lit leader;
  bool fixes_leader;
  std::vector<Lit> followers;
  /// The bits that name one literal of the orbit, times the share of the variables that the group
  /// moves. So a symmetry of a small part of the formula counts for little.
  double worth;

  // Only for a proof.

  /// For each follower, a symmetry of the remainder that maps the leader to it.
  std::vector<Permutation> symmetries = {};
  /// About as many as it takes to restate every clause that those touch.
  uint64_t lemmas = 0;
};

struct FixingLimits {
  /// For the meter.
  Ticks deadline;
  /// If it is set, the cuts are made ready for a proof, and end when they would take more.
  std::optional<uint64_t> lemmas = {};
};

struct Fixing {
  std::vector<Cut> cuts;
  /// That of the next cut, if the limit on lemmas has forbidden it.
  double unproved_worth;
  /// Whether the deadline has cut anything short.
  bool lacked_time;
};

/// Applies cuts to `rest`, until it is refuted, no symmetry is found or a limit is reached.
/// `on_symmetry` is told of each that is found: the share of the variables that those found in its
/// round move so far.
Fixing fix_symmetries(Remainder& rest, const FixingLimits& limits, Meter& meter,
                      const std::function<void(double)>& on_symmetry);

}  // namespace posse::symmetry
