#pragma once

#include <cassert>

#include "searches/local/score_state.hpp"

namespace posse {

/// The weight that PAWS adds to clauses of weight 1. A score is a sum of weights, so the total is
/// held under a ceiling that a score can hold: there, all that was added is halved.
class AddedWeights {
 public:
  explicit AddedWeights(uint64_t ceiling = INT32_MAX) : ceiling_(ceiling) {}

  /// Adds 1 to each false clause. `changed` and the result are as for ScoreState::flip.
  template <class Changed>
  Ticks raise(ScoreState& state, const Changed& changed) {
    if (state.formula().size() + added_ + state.falsified().size() > ceiling_)
      return reduce(state, changed, [](int32_t weight) { return weight / 2; });
    Ticks ticks = 0;
    for (const uint32_t clause : state.falsified().items()) {
      if (state.weight(clause) == 1) heavy_.push_back(clause);
      state.add_weight(clause, 1, changed);
      ticks += 20 + 4 * state.formula()[clause].size();
    }
    added_ += state.falsified().size();
    return ticks;
  }

  /// Takes 1 from each clause that has more.
  template <class Changed>
  Ticks lower(ScoreState& state, const Changed& changed) {
    return reduce(state, changed, [](int32_t /*weight*/) { return 1; });
  }

 private:
  template <class Changed, class Loss>
  Ticks reduce(ScoreState& state, const Changed& changed, const Loss& loss_of) {
    const Ticks ticks = 15 * heavy_.size();
    for (const uint32_t clause : heavy_) {
      const int32_t loss = loss_of(state.weight(clause));
      assert(0 < loss && loss < state.weight(clause));
      state.add_weight(clause, -loss, changed);
      assert(added_ >= static_cast<uint64_t>(loss));
      added_ -= static_cast<uint64_t>(loss);
    }
    std::erase_if(heavy_, [&](uint32_t clause) { return state.weight(clause) == 1; });
    assert(heavy_.empty() == (added_ == 0));
    return ticks;
  }

  uint64_t ceiling_;
  uint64_t added_ = 0;
  std::vector<uint32_t> heavy_;  // the clauses whose weight is above 1
};

}  // namespace posse
