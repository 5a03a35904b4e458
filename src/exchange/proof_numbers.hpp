// A variable that a proof defines has one number in the saved steps, which never changes, and one
// in the logs of each epoch. They differ only if the epoch's formula has added variables. Those
// follow the input's without a gap, so they trade places with whatever the saved steps have there.
#pragma once

#include <unordered_map>

#include "exchange/checkpoint.hpp"

namespace posse {

class ProofNumbers {
 public:
  /// For the epoch that begins from `checkpoint`.
  explicit ProofNumbers(const Checkpoint& checkpoint) {
    if (!checkpoint.proof || !checkpoint.simplification) return;
    const ConstArray<Var>& added = checkpoint.simplification->added;
    Var place = checkpoint.simplification->formula.variables() - static_cast<Var>(added.size());
    for (const Var number : added) {
      const Var vacated = in_epoch(number);
      const Var displaced = in_saved_steps(place);
      pair(displaced, vacated);
      pair(number, place++);
    }
  }

  Var in_epoch(Var saved) const { return image(to_epoch_, saved); }
  Var in_saved_steps(Var of_epoch) const { return image(to_saved_, of_epoch); }
  bool are_the_same() const { return to_epoch_.empty(); }

 private:
  using Map = std::unordered_map<Var, Var>;

  static Var image(const Map& map, Var var) {
    const auto entry = map.find(var);
    return entry == map.end() ? var : entry->second;
  }
  void pair(Var saved, Var of_epoch) {
    to_epoch_[saved] = of_epoch;
    to_saved_[of_epoch] = saved;
  }

  Map to_epoch_;
  Map to_saved_;
};

/// The state of `checkpoint` in the numbers of the epoch that begins from it.
inline Handover state_for_epoch(const Checkpoint& checkpoint) {
  Handover state = checkpoint.state;
  const ProofNumbers numbers(checkpoint);
  if (state.search)
    state.search->added =
        state.search->added.mapped([&](Var var) { return numbers.in_epoch(var); });
  return state;
}

}  // namespace posse
