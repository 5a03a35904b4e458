#include "planning/time_policy.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "planning/visits.hpp"

namespace posse {
namespace {

/// Setting an engine up takes time and memory in proportion to the formula.
constexpr double kSetupSecondsPerLiteral = 8e-8;

/// A trial is short, and costs the others the same whenever it takes place. So it goes first.
constexpr double kTrialWeight = 4;

/// A search that has lost its part may hold a subtree, which must not be left lying.
constexpr double kSubtreeHolderWeight = 0.05;

/// Turns begin short, for easy formulas, and lengthen so that an engine keeps its cache.
constexpr double kShortestTurnSeconds = 0.0002;
constexpr double kLongestTurnSeconds = 0.03;
constexpr double kTurnsInElapsed = 30;

constexpr uint64_t kSlowFormulaSize = 2'000'000;

/// A message waits up to a slice at each hop. On the second thread a slice costs more to start.
constexpr double kSliceSeconds = 0.001;
constexpr double kSlowFormulaSliceSeconds = 0.005;

/// An appraisal reads the whole formula. This keeps them to a fraction of a percent of the work.
constexpr Ticks kAppraisalTicksPerLiteral = 600;
/// The first few come sooner, each at twice the age of the last, since `auto` waits for them.
constexpr Ticks kFirstAppraisalTicksPerLiteral = 50;
/// On a small formula they are a quarter of the engine's age apart, but no more than this.
constexpr double kLongestAppraisalGapSeconds = 0.05;

constexpr double kShortestRoundSeconds = 0.001;
constexpr double kLongestRoundSeconds = 0.04;
constexpr double kShortestSharingGapSeconds = 0.005;
/// A learned clause helps other engines most while they are still where it was learned. So while
/// this part of the budget is filled, rounds last no longer than a round trip through the tree of
/// ranks or a hundredth of the run, and within these bounds.
constexpr double kPlentifulFill = 0.25;
constexpr double kPlentifulRoundsInElapsed = 100;
constexpr double kLongestPlentifulRoundSeconds = 0.01;
/// Rounds lengthen with the run, so that their cost and the delay of news stay small beside it. A
/// tree search without work waits out the round, so they are shorter among tree searches.
constexpr double kRoundsInElapsed = 4;
constexpr double kSearcherRoundsInElapsed = 16;
constexpr double kHungryRoundsInElapsed = 200;
constexpr double kMostRoundGrowth = 1.5;
/// Subtrees shrink with the rest of the tree, and a spare must outlast the round that replaces it.
constexpr double kRoundsInRemaining = 10;
/// The more searchers, the less one that waits matters, and the more each round costs.
constexpr double kRoundSecondsPerSearcher = 0.0005;
constexpr double kLongestRoundForSearchersSeconds = 0.006;
/// Rounds shorten if more than one searcher in so many is hungry, or more than a digest can list.
constexpr uint32_t kSearchersPerHungry = 6;
constexpr uint32_t kMostHungry = 400;

/// A tree deserves half of the time once its remaining work is down to this multiple of the time in
/// which nothing else has succeeded.
constexpr double kTreePatience = 60;
/// Before that much work the refuted share says too little, so the tree gets the benefit of doubt.
constexpr double kTreeTrialSeconds = 0.01;
constexpr double kTreeTrialUrgency = 4;

/// The outlook follows the last third of the time in the tree, or more.
constexpr double kOutlookMarkGrowth = 1.5;

/// On 8 ranks sharing beats cube and conquer where a quarter of the imports are used, and on 32
/// where half are.
constexpr double kPayingUseOnOneRank = 0.088;
/// Beyond that the volume has levelled off, and so has the share of it that is used.
constexpr double kMostPayingUse = 0.55;

/// Volume 1 is for rounds of up to this length. What a round leaves unused raises the next, at most
/// by this factor.
constexpr double kVolumeSeconds = 0.01;
constexpr double kMostCarriedFactor = 5;
constexpr double kMostVolume = 32;

double longest_round_seconds(const RoundHistory& history, uint32_t ranks) {
  if (!history.plenty || ranks == 1) return kLongestRoundSeconds;
  const double round_trip = 2 * kSliceSeconds * static_cast<double>(std::bit_width(ranks) - 1);
  return std::max(round_trip,
                  std::clamp(history.elapsed / kPlentifulRoundsInElapsed,
                             kShortestSharingGapSeconds, kLongestPlentifulRoundSeconds));
}

bool many_are_hungry(const RoundFacts& facts) {
  return facts.hungry > std::min(facts.searchers / kSearchersPerHungry, kMostHungry);
}

double round_seconds(const RoundHistory& history, const RoundFacts& facts) {
  const double last = history.pace.seconds;
  double fair = history.elapsed / kRoundsInElapsed;
  // Where CDCL engines share plenty, a rank without a subtree has other work.
  if (history.plenty && facts.ranks > 1) {
    fair = std::max(fair, kShortestSharingGapSeconds);
  } else if (many_are_hungry(facts)) {
    fair = std::min(last / 2, history.elapsed / kHungryRoundsInElapsed);
  } else if (facts.searchers > 0) {
    fair = std::max(
        history.elapsed / kSearcherRoundsInElapsed,
        std::min(facts.searchers * kRoundSecondsPerSearcher, kLongestRoundForSearchersSeconds));
    if (facts.cover > history.cover) {
      const double remaining = last * (1 - facts.cover) / (facts.cover - history.cover);
      fair = std::min(fair, remaining / kRoundsInRemaining);
    }
  }
  return std::clamp(std::min(fair, kMostRoundGrowth * last), kShortestRoundSeconds,
                    longest_round_seconds(history, facts.ranks));
}

/// After a round that has carried clauses. One rank has nobody to offer more to.
double next_volume(const RoundHistory& history, const RoundFacts& facts) {
  if (facts.ranks == 1) return 1;
  const double due = std::max(1.0, (history.elapsed - history.shared_at) / kVolumeSeconds);
  const double unused = std::max(0.0, history.pace.volume - facts.fill);
  return std::min({due + unused, kMostCarriedFactor * due, kMostVolume});
}

bool is_due(const Claim& claim, double elapsed) {
  const auto& [time, history] = claim;
  if (!time.pooled) return std::max(time.delay, history.rating.awaited) <= elapsed;
  if (history.part * elapsed < history.rating.awaited) return false;
  return history.age > 0 || history.part >= kLeastMainPart ||
         history.part * elapsed >= time.pooled->setup;
}

}  // namespace

/// A tree search cannot, since it may be left without a subtree, and an analysis is no search.
std::optional<size_t> stand_in(std::span<const Claim> claims) {
  std::optional<size_t> best;
  // A smaller part is only a floor, and says nothing for the engine.
  constexpr double kLeastTellingPart = 0.05;
  const auto merit = [&](size_t i) {
    const double part = claims[i].history.part;
    return std::pair(part < kLeastTellingPart ? 0 : part, claims[i].time.pooled.value().favour);
  };
  for (size_t i = 0; i < claims.size(); ++i) {
    const std::optional<Pooled>& pooled = claims[i].time.pooled;
    if (!pooled || !claims[i].history.runnable || divides_tree(pooled->approach)) continue;
    if (is_analysis(pooled->approach)) continue;
    if (!best || merit(i) > merit(*best)) best = i;
  }
  return best;
}

double rating_of(const EngineHistory& history) {
  const SelfRating& rating = history.rating;
  const bool fading = rating.until_age > 0 && history.age > rating.until_age;
  return rating.value * (fading ? rating.until_age / history.age : 1);
}

double weight_of(const TimeShare& time, const EngineHistory& history) {
  if (history.age < time.trial) return kTrialWeight;
  if (time.pooled)
    return history.part == 0 && history.urgency ? kSubtreeHolderWeight : history.part;
  return (1 - history.urgent_part) * time.share *
         std::clamp(history.urgency.value_or(rating_of(history)), time.least_boost,
                    time.most_boost);
}

std::vector<double> weights_of(std::span<const Claim> claims, double elapsed) {
  std::vector<double> weights(claims.size());
  for (size_t i = 0; i < claims.size(); ++i) {
    const auto& [time, history] = claims[i];
    if (history.runnable && is_due(claims[i], elapsed)) weights[i] = weight_of(time, history);
  }
  const std::optional<size_t> standing_in = stand_in(claims);
  admit_visitors(claims, elapsed, standing_in, weights);
  double unused = 1;
  for (size_t i = 0; i < claims.size(); ++i) {
    if (claims[i].time.pooled && weights[i] > 0) unused -= claims[i].history.part;
  }
  constexpr double kRounding = 1e-5;
  if (standing_in && unused > kRounding) weights[*standing_in] += unused;
  if (std::ranges::any_of(weights, [](double weight) { return weight > 0; })) return weights;
  // Nobody is due, so nobody need wait.
  for (size_t i = 0; i < claims.size(); ++i) {
    const auto& [time, history] = claims[i];
    if (history.runnable) weights[i] = time.pooled ? 1 : weight_of(time, history);
  }
  return weights;
}

double setup_seconds(uint64_t literals) {
  return kSetupSecondsPerLiteral * static_cast<double>(literals);
}

double turn_seconds(double elapsed) {
  return std::clamp(elapsed / kTurnsInElapsed, kShortestTurnSeconds, kLongestTurnSeconds);
}

double longest_turn(double part, double elapsed) {
  return part >= kLeastMainPart ? kLongestTurnSeconds
                                : std::max(kShortestTurnSeconds, part * elapsed);
}

double turn_haste(double weight, double tree_weight) { return std::max(1.0, tree_weight / weight); }

bool has_slow_steps(uint64_t formula_size) { return formula_size > kSlowFormulaSize; }

double slice_seconds(uint64_t formula_size, const Pace& pace) {
  return std::min(has_slow_steps(formula_size) ? kSlowFormulaSliceSeconds : kSliceSeconds,
                  pace.seconds / 2);
}

Ticks next_appraisal(Ticks spent, uint64_t literals) {
  const Ticks least = std::clamp<Ticks>(spent, kFirstAppraisalTicksPerLiteral * literals,
                                        kAppraisalTicksPerLiteral * literals);
  return spent + std::max(least, std::min(spent / 4, to_ticks(kLongestAppraisalGapSeconds)));
}

RoundHistory after_round(RoundHistory history, const RoundFacts& facts) {
  Pace& pace = history.pace;
  history.elapsed += facts.seconds;
  if (pace.share) {
    history.plenty = facts.fill >= kPlentifulFill;
    pace.volume = next_volume(history, facts);
    history.shared_at = history.elapsed;
  }
  pace.seconds = round_seconds(history, facts);
  history.cover = facts.cover;
  // An overlap evens out the ranks' speeds, but delays the subtrees that hungry ones wait for.
  const bool hurried = 2 * facts.searchers >= facts.ranks && many_are_hungry(facts);
  if (facts.deterministic && facts.ranks > 1) pace.overlap = pace.seconds * (hurried ? 0.5 : 1);
  // Clauses and assignments keep the beat of a run without tree searches. The longest gap is just
  // under a round, so that rounding never skips one.
  const double gap =
      std::min(std::max(history.elapsed / kRoundsInElapsed, kShortestSharingGapSeconds),
               0.99 * longest_round_seconds(history, facts.ranks));
  history.unshared += pace.seconds;
  pace.share = history.unshared >= gap;
  if (pace.share) history.unshared = 0;
  return history;
}

double tree_urgency(const TreeHistory& tree) {
  if (tree.spent == 0) return 1;
  const double cover = std::min(tree.cover, 0.999);
  return std::clamp(kTreePatience * tree.elapsed * cover / (tree.spent * (1 - cover)),
                    tree.spent < kTreeTrialSeconds ? kTreeTrialUrgency : 0.0, kMostBoost);
}

bool sharing_pays(uint64_t imported, uint64_t used, uint32_t ranks) {
  return static_cast<double>(used) >
         static_cast<double>(imported) *
             std::min(kPayingUseOnOneRank * std::sqrt(ranks), kMostPayingUse);
}

Outlook next_outlook(Outlook outlook, const TreeHistory& tree, uint32_t ranks) {
  const bool marks = tree.spent > kOutlookMarkGrowth * outlook.newer.spent;
  if (marks) outlook.older = std::exchange(outlook.newer, {tree.spent, tree.cover});
  if (tree.spent * ranks < kOutlookTrialSeconds) return outlook;
  const double rate = (tree.cover - outlook.older.cover) / (tree.spent - outlook.older.spent);
  // Near the end the cover has no digits left. The last value then fades unless the tree does end.
  constexpr double kLeastOpen = 1e-12;
  if (1 - tree.cover > kLeastOpen)
    outlook.value = tree.elapsed * rate / (1 - tree.cover);
  else if (marks)
    outlook.value = std::min(outlook.value / kOutlookMarkGrowth, kOutlookMarkGrowth);
  return outlook;
}

}  // namespace posse
