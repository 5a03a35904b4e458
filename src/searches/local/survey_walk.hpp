// The end of a try of `survey`: probSAT on the clauses that decimation has left open.
#pragma once

#include "cnf/reduction.hpp"
#include "searches/local/best_tracker.hpp"

namespace posse {

class ResidualWalk {
 public:
  /// Keeps the `fixed` literals true, except for the variables of a clause that they falsify.
  /// The others begin as in `start`. `formula` has no empty clause, and `cb` is probSAT's.
  ResidualWalk(const Formula& formula, std::vector<Lit> fixed, const Assignment& start, double cb,
               Random& random, Meter& meter);

  /// Flips for a short while, and at most `most_flips` times. The caller spends the ticks.
  Stretch walk(uint64_t most_flips);

  /// The best assignment so far, in the variables of the whole formula, and the number of its
  /// clauses that it leaves false.
  Assignment best() const { return residual_.expand(tracker_.best()); }
  uint32_t falsified() const { return tracker_.falsified(); }

 private:
  Reduction residual_;
  std::unique_ptr<Walker> walker_;
  BestTracker tracker_;
};

}  // namespace posse
