// WalkSAT at one node of the Satz tree (Habet et al., section 4.3).
//
// Unit propagation from each free literal gives the implication graph. Its strongly connected
// components are equivalence classes, and the walk flips classes. Whatever a step flipped is tabu
// for the next one. Only a minimal-damage flip uses the other implications, as `Implied` says.
#pragma once

#include "cnf/reduction.hpp"
#include "dpll/propagator.hpp"
#include "engine/context.hpp"
#include "flip/flip_state.hpp"
#include "searches/local/best_tracker.hpp"
#include "searches/tree/closure.hpp"

namespace posse {

class NodeWalk {
 public:
  /// Prepares a walk at the node on the propagator's trail, to which it may add literals that the
  /// node implies. Returns null if the node turns out to have no model. The units and
  /// equivalences that probing finds go to `exports`, so give that only at the root of the tree.
  static std::unique_ptr<NodeWalk> at(Propagator& node, Context& context,
                                      ClausesOut* exports = nullptr);

  NodeWalk(Reduction reduction, Closure closure, Context& context);

  /// Begins a try from an assignment of the whole formula.
  void start(const Assignment& values);
  /// Makes up to `steps` steps, and returns how many: fewer at a model, or after a short while.
  uint64_t walk(uint64_t steps);

  uint32_t fewest_falsified() const { return tracker_.falsified(); }
  /// The best assignment of this try, for the whole formula.
  Assignment best() const { return reduction_.expand(tracker_.best()); }

 private:
  /// What a minimal-damage flip does about the classes that it implies.
  enum class Implied {
    /// It flips them too, and is chosen by the clauses that the whole move leaves false. The moves
    /// are better, but each candidate's move has to be made and undone.
    Weigh,
    /// As published: it is chosen as in WalkSAT, and then flips those of them that are not tabu.
    Follow,
    /// It leaves them to later steps.
    Ignore,
  };
  static Implied implied_named(const std::string& name);

  void step();
  bool is_tabu(Lit lit) const { return flipped_at_[lit.var()] + 1 == now_; }
  /// `lit`, and the literals that it implies which are false. Valid until the next call.
  std::span<const Lit> with_implied(Lit lit);
  /// The allowed literal that leaves the fewest clauses false, with all that it implies.
  Lit least_violating();
  void flip(Lit lit);

  Context& context_;
  double noise_;
  Implied implied_;
  Reduction reduction_;
  Closure closure_;
  FlipState<uint64_t> state_;
  BestTracker tracker_;
  std::vector<uint64_t> flipped_at_;  // by variable: the step of its last flip
  uint64_t now_ = 1;                  // the number of the current step
  std::vector<Lit> allowed_;
  std::vector<Lit> move_;
  std::vector<Step> log_;
  Ticks ticks_ = 0;
};

}  // namespace posse
