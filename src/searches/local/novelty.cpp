// Novelty+ (McAllester, Selman and Kautz; Hoos): the best variable of a random falsified clause,
// ties going to the one flipped longest ago. If that is the clause's most recently flipped
// variable, the second best is taken with probability `noise`. Rarely the choice is random.
#include <cassert>

#include "searches/local/adaptive_noise.hpp"
#include "searches/local/kinds.hpp"
#include "searches/local/local_search.hpp"
#include "searches/local/score_state.hpp"

namespace posse {
namespace {

class Novelty final : public WalkerOn<Novelty, ScoreState> {
 public:
  Novelty(const Formula& formula, const Options& options, uint64_t seed)
      : WalkerOn(ScoreState(formula)),
        noise_(options.real("noise")),
        walk_(options.real("walk")),
        random_(seed) {
    if (options.flag("adaptive")) adaptive_.emplace(formula.size());
  }

  void start(const Assignment& values) override {
    state_.start(values);
    flipped_at_.assign(values.size(), 0);
  }

  Var step(Ticks& ticks) {
    if (adaptive_) noise_ = adaptive_->next(state_.falsified().size());
    const Clause clause = pick_falsified(state_, random_);
    const Var var = clause.size() == 1 || random_.chance(walk_)
                        ? clause[random_.below(clause.size())].var()
                        : choose(clause);
    ticks += 6 * clause.size() + state_.flip(var, kIgnoreChanges);
    flipped_at_[var] = ++now_;
    return var;
  }

 private:
  bool better(Var first, Var second) const {
    return std::pair(state_.score(first), flipped_at_[second]) >
           std::pair(state_.score(second), flipped_at_[first]);
  }

  Var choose(Clause clause) {
    assert(clause.size() >= 2);
    Var best = clause[0].var();
    Var second = clause[1].var();
    uint64_t latest = flipped_at_[best];
    for (const Lit lit : clause.subspan(1)) {
      latest = std::max(latest, flipped_at_[lit.var()]);
      if (better(lit.var(), second)) second = lit.var();
      if (better(second, best)) std::swap(best, second);
    }
    assert(best != second && !better(second, best));
    return latest > 0 && flipped_at_[best] == latest && random_.chance(noise_) ? second : best;
  }

  double noise_;
  double walk_;
  Random random_;
  std::optional<AdaptiveNoise> adaptive_;
  std::vector<uint64_t> flipped_at_;
  uint64_t now_ = 0;
};

}  // namespace

EngineKind novelty_kind() {
  return local_search_kind(
      "novelty", "Novelty+: the best variable of a falsified clause, unless it was flipped last",
      {real_option("noise", 0.5, 0, 1, "probability of the second best in that case"),
       real_option("walk", 0.01, 0, 1, "probability of a random variable of the clause"),
       flag_option("adaptive", false, "tune the noise during the search")},
      make_walker<Novelty>);
}

}  // namespace posse
