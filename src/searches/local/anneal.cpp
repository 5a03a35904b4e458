// Simulated annealing as in Selman and Kautz's footnote 4: pick a random variable, and flip it if
// that loses no satisfied clause, or else with probability e^(delta / T). The temperature falls
// from 10 to 0.05, here by a constant factor after each sweep of as many picks as variables, and
// then stays there until the try ends. After 1,000 sweeps without a flip, one is forced.
#include <algorithm>
#include <cassert>
#include <cmath>

#include "searches/local/kinds.hpp"
#include "searches/local/local_search.hpp"
#include "searches/local/score_state.hpp"

namespace posse {
namespace {

class Anneal final : public WalkerOn<Anneal, ScoreState> {
 public:
  Anneal(const Formula& formula, const Options& options, uint64_t seed)
      : WalkerOn(ScoreState(formula)),
        hot_(options.real("hot")),
        cold_(options.real("cold")),
        cooling_(options.real("cooling")),
        random_(seed) {}

  void start(const Assignment& values) override {
    state_.start(values);
    temperature_ = hot_;
    picks_ = 0;
  }

  Var step(Ticks& ticks) {
    const Var variables = state_.formula().variables();
    assert(variables > 0 && temperature_ > 0);
    if (++picks_ % variables == 0) temperature_ = std::max(cold_, temperature_ * cooling_);
    const Var var = random_.below(variables);
    const int32_t delta = state_.score(var);
    ticks += 30;
    // Where no flip is ever accepted, a try that is counted in flips would not end.
    const bool frozen = ++refusals_ > 1000 * uint64_t{variables};
    if (delta < 0 && !frozen && !random_.chance(std::exp(delta / temperature_))) return kNoFlip;
    refusals_ = 0;
    ticks += state_.flip(var, kIgnoreChanges);
    return var;
  }

 private:
  double hot_;
  double cold_;
  double cooling_;
  Random random_;
  double temperature_ = 0;
  uint64_t picks_ = 0;
  uint64_t refusals_ = 0;
};

}  // namespace

EngineKind anneal_kind() {
  return local_search_kind("anneal", "simulated annealing",
                           {real_option("hot", 10, 0.001, 1e6, "the first temperature"),
                            real_option("cold", 0.05, 0.001, 1e6, "the last temperature"),
                            real_option("cooling", 0.95, 0, 1, "the factor after each sweep")},
                           make_walker<Anneal>, "random", 60);
}

}  // namespace posse
