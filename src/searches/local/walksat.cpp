// WalkSAT (Selman, Kautz and Cohen), as in Algorithms 1 and 2 of Habet et al. `noise` is the
// probability of the random move; that paper's wp is 1 - noise.
#include "searches/local/adaptive_noise.hpp"
#include "searches/local/focused.hpp"
#include "searches/local/kinds.hpp"
#include "searches/local/least_damage.hpp"
#include "searches/local/local_search.hpp"

namespace posse {
namespace {

class WalkSatRule {
 public:
  WalkSatRule(const Formula& formula, const Options& options)
      : threshold_(to_threshold(options.real("noise"))) {
    if (options.flag("adaptive")) adaptive_.emplace(formula.size());
  }

  template <size_t kWidth, class State>
  Lit choose(std::span<const Lit, kWidth> clause, const State& state, uint32_t bits) {
    if (adaptive_) threshold_ = to_threshold(adaptive_->next(state.falsified().size()));
    const LeastDamage greedy = least_damage(clause, state, bits);
    const Lit random = clause[scale(bits * 0x9e3779b1, static_cast<uint32_t>(clause.size()))];
    // A zero-damage flip is always taken. The masks keep the compiler from branching on chance.
    const uint32_t walk =
        (greedy.breaks > 0 ? UINT32_MAX : 0) & (bits < threshold_ ? UINT32_MAX : 0);
    return Lit::from_index((random.index() & walk) | (greedy.lit.index() & ~walk));
  }

 private:
  static uint64_t to_threshold(double noise) { return static_cast<uint64_t>(noise * 0x1p32); }

  uint64_t threshold_;
  std::optional<AdaptiveNoise> adaptive_;
};

std::unique_ptr<Walker> make_walksat(const Formula& formula, const Options& options,
                                     uint64_t seed) {
  return make_focused_walker(formula, WalkSatRule(formula, options), seed);
}

}  // namespace

EngineKind walksat_kind() {
  EngineKind kind = local_search_kind(
      "walksat", "WalkSAT: the least damaging or a random variable of a falsified clause",
      {real_option("noise", 0.5, 0, 1, "probability of the random move when no flip is free"),
       flag_option("adaptive", false, "tune the noise during the search")},
      make_walksat);
  kind.abilities.footprint = takes<kFocusedFootprint>;
  return kind;
}

}  // namespace posse
