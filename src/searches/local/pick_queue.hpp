#pragma once

#include <array>
#include <cassert>

#include "base/prefetch.hpp"
#include "base/random.hpp"
#include "cnf/formula.hpp"
#include "flip/index_set.hpp"

namespace posse {

/// Draws falsified clauses some flips ahead, and fetches what those flips will read. In a large
/// formula a flip is otherwise a chain of cache misses.
class PickQueue {
 public:
  /// Whether the state can fetch ahead. One that stays in the cache has no need to.
  template <class State>
  static constexpr bool kServes = requires(const State& state) {
    state.expect(Var());
  };
  /// With so many to choose from, it does not matter that a new one waits for the next draw.
  static bool suits(const IndexSet& falsified) { return falsified.size() > 4096; }

  template <class State>
  [[gnu::noinline]] uint32_t next(const State& state, Random& random) {
    while (true) {
      if (left_ == 0) draw(state, random);
      const uint32_t clause = drawn_[--left_];
      if (state.falsified().contains(clause)) return clause;
    }
  }

 private:
  template <class State>
  void draw(const State& state, Random& random) {
    const IndexSet& falsified = state.falsified();
    const Formula& formula = state.formula();
    assert(!falsified.empty() && left_ == 0);
    for (uint32_t& clause : drawn_) clause = falsified[random.below(falsified.size())];
    for (const uint32_t clause : drawn_) {
      falsified.expect(clause);
      prefetch(formula[clause].data());
    }
    for (const uint32_t clause : drawn_) {
      for (const Lit lit : formula[clause]) state.expect(lit.var());
    }
    left_ = drawn_.size();
  }

  std::array<uint32_t, 16> drawn_{};
  size_t left_ = 0;
};

}  // namespace posse
