// What WalkSAT and probSAT have in common: pick a falsified clause at random, and flip the one of
// its literals that a rule chooses from the break counts.
#pragma once

#include <cassert>
#include <memory>

#include "flip/flip_state.hpp"
#include "searches/local/dense_flip_state.hpp"
#include "searches/local/pick_queue.hpp"
#include "searches/local/walker.hpp"

namespace posse {

/// `kWidth` is the length of all clauses, which unrolls the rule's loops, or dynamic_extent.
template <class Rule, class State, size_t kWidth>
class FocusedWalker final : public WalkerOn<FocusedWalker<Rule, State, kWidth>, State> {
 public:
  FocusedWalker(const Formula& formula, Rule rule, uint64_t seed)
      : WalkerOn<FocusedWalker, State>(State(formula)), rule_(std::move(rule)), random_(seed) {}

  Var step(Ticks& ticks) {
    State& state = this->state_;
    const uint64_t bits = random_.next();
    const uint32_t index = pick(static_cast<uint32_t>(bits >> 32));
    assert(!satisfies(state.values(), clause(index)));
    const Lit lit = rule_.choose(clause(index), state, static_cast<uint32_t>(bits));
    ticks += state.flip(lit);
    return lit.var();
  }

 private:
  uint32_t pick(uint32_t bits) {
    const IndexSet& falsified = this->state_.falsified();
    if constexpr (PickQueue::kServes<State>) {
      if (PickQueue::suits(falsified)) return queue_.next(this->state_, random_);
    }
    return falsified[scale(bits, falsified.size())];
  }

  std::span<const Lit, kWidth> clause(uint32_t index) const {
    assert(kWidth == std::dynamic_extent || kWidth == this->state_.formula().uniform_width());
    const Formula& formula = this->state_.formula();
    if constexpr (kWidth == std::dynamic_extent)
      return formula[index];
    else
      return std::span<const Lit, kWidth>(&formula.literals()[kWidth * index], kWidth);
  }

  Rule rule_;
  Random random_;
  PickQueue queue_;
};

/// The fastest walker that suits the formula.
template <class Rule>
std::unique_ptr<Walker> make_focused_walker(const Formula& formula, const Rule& rule,
                                            uint64_t seed) {
  using Narrow = FlipState<uint32_t>;
  constexpr size_t kAny = std::dynamic_extent;
  if (DenseFlipState::pays(formula)) {
    return std::make_unique<FocusedWalker<Rule, DenseFlipState, kAny>>(formula, rule, seed);
  }
  if (!Narrow::fits(formula)) {
    return std::make_unique<FocusedWalker<Rule, FlipState<uint64_t>, kAny>>(formula, rule, seed);
  }
  switch (formula.uniform_width()) {
    case 3:
      return std::make_unique<FocusedWalker<Rule, Narrow, 3>>(formula, rule, seed);
    case 5:
      return std::make_unique<FocusedWalker<Rule, Narrow, 5>>(formula, rule, seed);
    case 7:
      return std::make_unique<FocusedWalker<Rule, Narrow, 7>>(formula, rule, seed);
    default:
      return std::make_unique<FocusedWalker<Rule, Narrow, kAny>>(formula, rule, seed);
  }
}

}  // namespace posse
