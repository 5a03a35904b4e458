#pragma once

#include <cassert>

#include "cnf/assignment.hpp"
#include "engine/meter.hpp"
#include "flip/index_set.hpp"

namespace posse {

/// One flip, and the number of clauses that were false after it.
struct Step {
  Var var;
  uint32_t falsified;
};

/// The work after which a walk looks up, so that its slice can end.
constexpr Ticks kLongestStretch = 100'000;

struct Stretch {
  size_t flips = 0;
  Ticks ticks = 0;
};

/// One of the clauses that `state` leaves false.
template <class State>
Clause pick_falsified(const State& state, Random& random) {
  const IndexSet& falsified = state.falsified();
  assert(!falsified.empty());
  return state.formula()[falsified[random.below(falsified.size())]];
}

/// The moves of a local search on one formula. LocalSearch adds tries, restarts and the exchange.
class Walker {
 public:
  virtual ~Walker() = default;

  /// Begins a try.
  virtual void start(const Assignment& values) = 0;
  /// Flips until `log` is full, a model is reached, or a short while has passed.
  virtual Stretch walk(std::span<Step> log) = 0;
  /// Called when a try has failed.
  virtual void end_try() {}

  virtual const Assignment& values() const = 0;
  virtual const IndexSet& falsified() const = 0;
};

/// Makes one flip, and adds 1 to the count of each clause that is then false. The clauses that
/// are false most often tend to lie in an inconsistent kernel (Mazure, Saïs and Grégoire).
inline Stretch walk_counting(Walker& walker, Step& step, std::span<uint64_t> counts) {
  Stretch done = walker.walk({&step, 1});
  if (done.flips == 0) return done;
  for (const uint32_t clause : walker.falsified().items()) ++counts[clause];
  done.ticks += 20 + 2 * size_t{walker.falsified().size()};
  return done;
}

/// A Walker over a FlipState or a ScoreState. `Derived::step(ticks)` makes one move and returns
/// the flipped variable, or kNoFlip; it is inlined here, so that virtual calls stop at the stretch.
template <class Derived, class State>
class WalkerOn : public Walker {
 public:
  void start(const Assignment& values) override { state_.start(values); }

  Stretch walk(std::span<Step> log) final {
    Stretch done;
    while (done.flips < log.size() && done.ticks < kLongestStretch && !state_.falsified().empty()) {
      const Var var = static_cast<Derived*>(this)->step(done.ticks);
      assert(var == kNoFlip || var < state_.values().size());
      if (var != kNoFlip) log[done.flips++] = {var, state_.falsified().size()};
    }
    return done;
  }

  const Assignment& values() const final { return state_.values(); }
  const IndexSet& falsified() const final { return state_.falsified(); }

 protected:
  static constexpr Var kNoFlip = UINT32_MAX;

  explicit WalkerOn(State state) : state_(std::move(state)) {}

  State state_;
};

}  // namespace posse
