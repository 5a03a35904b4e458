#pragma once

#include "planning/visits.hpp"
#include "runtime/rank_engine.hpp"
#include "runtime/scheduler.hpp"

namespace posse {

/// Chooses which of a rank's engines runs next, by the weights of planning/time_policy.hpp.
class EnginePicker {
 public:
  struct Pick {
    RankEngine* engine = nullptr;
    /// With which it was chosen.
    double weight = 1;
    /// For its slice.
    Ticks most_ticks = UINT64_MAX;
    /// Whether it is to be freed once its visit is over.
    bool leaves = false;
  };

  explicit EnginePicker(RankEngines& engines) : engines_(engines), scheduler_(engines.size()) {}

  std::optional<Pick> next() {
    std::vector<Claim> claims;
    claims.reserve(engines_.size());
    for (const RankEngine& engine : engines_)
      claims.push_back({engine.slot.time, engine.history()});
    const std::vector<double> weights = weights_of(claims, scheduler_.elapsed());
    for (size_t i = 0; i < claims.size(); ++i) {
      if (claims[i].time.pooled && weights[i] > 0) scheduler_.reweigh(i, weights[i]);
    }
    const auto next = scheduler_.next([&](size_t i) { return weights[i] > 0; });
    if (!next) return std::nullopt;
    Pick pick{&engines_[*next], weights[*next]};
    const Claim& claim = claims[*next];
    if (claim.time.visit > 0) {
      const bool visits = is_visitor(claim) && next != stand_in(claims);
      // A main engine that falls back among the visitors has a whole visit left.
      if (!claim.history.visit_end || !visits) pick.engine->visit_end = end_of_next_visit(claim);
      pick.leaves = visits && leaves_after_visit(claim.time);
    }
    if (claim.time.pooled) {
      const double seconds = longest_turn(pick.weight, scheduler_.elapsed());
      scheduler_.limit_turn(seconds);
      pick.most_ticks = to_ticks(seconds);
    }
    return pick;
  }

  void charge(const Pick& pick, double seconds) {
    const TimeShare& time = pick.engine->slot.time;
    const bool follows_rating = !time.pooled && !pick.leaves;
    scheduler_.charge(seconds,
                      follows_rating ? weight_of(time, pick.engine->history()) : pick.weight,
                      pick.engine->task.ports().subtrees.joined);
  }

  /// The sum of the charges.
  double elapsed() const { return scheduler_.elapsed(); }

 private:
  RankEngines& engines_;
  Scheduler scheduler_;
};

}  // namespace posse
