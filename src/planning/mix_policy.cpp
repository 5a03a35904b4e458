#include "planning/mix_policy.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "planning/ramps.hpp"
#include "planning/time_policy.hpp"

namespace posse {
namespace {

/// The walkers together never get less of the time that they divide with CDCL.
constexpr double kWalkingFloor = 0.005;

/// CDCL mostly wins where its mean glue is below 10, and walks where it is above 14. So the
/// walkers' odds go with the fourth power of the glue over this one, within bounds.
constexpr double kEvenGlue = 9;
constexpr double kLeastGlueFactor = 0.03;
constexpr double kMostGlueFactor = 60;
/// The mean starts as if so many conflicts had had the even glue.
constexpr double kPriorConflicts = 300;

/// High glue does not count against a CDCL that gets on in other ways: it counts half if this share
/// of the variables is gone, as in circuits, or this share of the imports is used.
constexpr double kTellingRemoved = 0.12;
constexpr double kTellingImportsUsed = 0.1;
/// Beside such a CDCL the walkers' odds are at most this part of the prior's.
constexpr double kGettingOnFactor = 0.3;

/// A walk is half near a model if its false clauses are this part of the glue. The more levels CDCL
/// needs to explain a conflict, the less it gains from a walk's being some way off.
constexpr double kNearFalsifiedPerGlue = 0.5;
/// What is left of the odds of walks that are far from a model.
constexpr double kFarFactor = 0.3;

/// Walks have stalled once they are this many times as old as their best assignment, and these
/// seconds more. From then on their odds fall with their age, down to the least factor, or to the
/// trusted one on their own kind of formula.
constexpr double kStallAge = 4;
constexpr double kStallGraceSeconds = 0.03;
constexpr double kLeastStallFactor = 0.03;
constexpr double kTrustedStallFactor = 0.3;

/// A walk that suits a small formula often ends it in milliseconds. So for about these seconds the
/// walkers' odds are so many times as high, if setting one up takes no longer than those.
constexpr double kOpeningSeconds = 0.015;
constexpr double kOpeningFactor = 4;
constexpr double kOpeningSetupSeconds = 0.005;

/// Among the walkers, one loses weight with the square of its false clauses over the best one's.
/// This many are added to both, since small counts are mostly luck.
constexpr double kLuckyFalsified = 2;
constexpr double kLeastLagFactor = 0.1;

/// Few formulas fold at all. On one that does, that walk has by far the smallest space to search.
constexpr double kFoldedFactor = 8;

/// Copies of survey propagation take much the same steps, so it gets at most this part of several
/// ranks.
constexpr double kMostSurveyShare = 0.5;

/// Look-ahead's odds follow its urgency down to this.
constexpr double kLeastUrgency = 1.0 / 40;
/// A random formula whose tree is well under way has outlasted the walks too, so it probably has no
/// model, and if it has one the tree will find it. By the time that half the work is done,
/// look-ahead's odds have grown by this factor.
constexpr double kFinishingFactor = 16;

/// Cube and conquer has one rank in eight, to measure its rate, and one more from each of these
/// outlooks on. Two in eight are always left to search the whole formula.
constexpr std::array kCubeOutlooks{0.3, 0.45, 0.6, 0.8, 1.0};
constexpr double kRanksInCubeStep = 8;

double sum_of(const ByApproach<double>& values) {
  return std::accumulate(values.items.begin(), values.items.end(), 0.0);
}

/// Gives `share` of the whole to `approach`, at the cost of all others alike.
void set_aside(ByApproach<double>& shares, Approach approach, double share) {
  shares[approach] = 0;
  const double scale = (1 - share) / sum_of(shares);
  for (double& other : shares.items) other *= scale;
  shares[approach] = share;
}

double share_at(double odds) { return odds / (1 + odds); }

/// From `at_zero` to `at_one`.
double blend(double at_zero, double at_one, double position) {
  return at_zero + (at_one - at_zero) * position;
}

Evidence of_all_walkers(const ByApproach<Evidence>& evidence) {
  Evidence all;
  for (const Approach walker : kWalkers) all = merge(all, evidence[walker]);
  return all;
}

/// Whether its engines have all given up or been stopped.
bool is_over(const Evidence& evidence) { return evidence.stopped > 0 && evidence.running == 0; }

/// By how much the evidence multiplies the odds of the walkers against CDCL.
double walking_factor(const Prior& prior, const Findings& findings) {
  const Evidence& cdcl = findings.evidence[Approach::Cdcl];
  const Evidence walks = of_all_walkers(findings.evidence);
  const double glue = (static_cast<double>(cdcl.glue_sum) + kPriorConflicts * kEvenGlue) /
                      (static_cast<double>(cdcl.conflicts) + kPriorConflicts);
  const double square = (glue / kEvenGlue) * (glue / kEvenGlue);
  const double by_glue = std::clamp(square * square, kLeastGlueFactor, kMostGlueFactor);
  const double stuck = blend(falling(findings.removed, kTellingRemoved) *
                                 falling(findings.imports_used, kTellingImportsUsed),
                             1, prior.trust);
  const double when_near = blend(std::min(by_glue, kGettingOnFactor), by_glue, stuck);
  const double when_far = kFarFactor * std::min(when_near, 1.0);
  // Walks that have hardly begun their descent get the benefit of the doubt.
  const bool known = walks.falsified != UINT32_MAX && walks.seconds >= walks.running * prior.setup;
  const double falsified = known ? walks.falsified : 0;
  const double nearness = blend(falling(falsified, kNearFalsifiedPerGlue * glue), 1, prior.trust);

  const double patience = kStallAge * findings.improved_at + kStallGraceSeconds;
  const double freshness = std::max(patience / std::max(patience, walks.seconds),
                                    blend(kLeastStallFactor, kTrustedStallFactor, prior.trust));
  const double opening =
      falling(walks.seconds, kOpeningSeconds) * falling(prior.setup, kOpeningSetupSeconds);
  const double judged = freshness * blend(when_far, when_near, nearness);
  return blend(judged, std::max(judged, kOpeningFactor), opening);
}

/// The part of its weight that a walker keeps beside the others.
double lag_factor(const Evidence& walker, uint32_t fewest) {
  if (is_over(walker)) return 0;
  if (walker.falsified == UINT32_MAX) return 1;
  const double ratio = (fewest + kLuckyFalsified) / (walker.falsified + kLuckyFalsified);
  return std::max(ratio * ratio, kLeastLagFactor);
}

/// The shares of CDCL and the walkers, if they had all the time.
ByApproach<double> whole_formula_shares(const Prior& prior, const Findings& findings) {
  const uint32_t fewest = of_all_walkers(findings.evidence).falsified;
  ByApproach<double> shares;
  double walking = 0;
  for (const Approach walker : kWalkers) {
    shares[walker] = prior.weights[walker] * lag_factor(findings.evidence[walker], fewest);
    walking += is_over(findings.evidence[walker]) ? 0 : prior.weights[walker];
  }
  if (findings.evidence[Approach::Fold].falsified != UINT32_MAX)
    shares[Approach::Fold] *= kFoldedFactor;
  if (sum_of(shares) == 0) {
    shares[Approach::Cdcl] = 1;
    return shares;
  }
  const double odds = walking * walking_factor(prior, findings) / prior.weights[Approach::Cdcl];
  set_aside(shares, Approach::Cdcl, 1 - std::max(share_at(odds), kWalkingFloor));
  return shares;
}

/// It has no assignment to show until its end, so it is taken at its word.
double survey_share(const Prior& prior, const Evidence& survey) {
  if (is_over(survey)) return 0;
  const double factor =
      survey.running == 0 ? 1 : std::clamp(survey.rating, 1 / kMostBoost, kMostBoost);
  const double share = share_at(prior.weights[Approach::Survey] * factor);
  return prior.ranks == 1 ? share : std::min(share, kMostSurveyShare);
}

/// The refuted share is a fair guide only on a random formula. Elsewhere trees are lopsided, so the
/// recent rate has to bear it out.
double lookahead_share(const Prior& prior, const Findings& findings) {
  const double square = prior.trust * prior.trust;
  const double most = std::min(kMostBoost * (square * square + findings.outlook), kMostBoost);
  const double finishing =
      blend(1, kFinishingFactor, square * square * std::min(findings.outlook, 1.0));
  return share_at(prior.weights[Approach::Lookahead] * finishing *
                  std::max(std::min(findings.urgency, most), kLeastUrgency));
}

/// In whole ranks.
double cube_share(double outlook, uint32_t ranks) {
  const auto passed = std::ranges::count_if(kCubeOutlooks, [&](double x) { return outlook >= x; });
  return std::floor(static_cast<double>(1 + passed) * ranks / kRanksInCubeStep) / ranks;
}

}  // namespace

Findings with_evidence(Findings findings, const ByApproach<Evidence>& evidence) {
  const Evidence walks = of_all_walkers(evidence);
  if (walks.falsified < of_all_walkers(findings.evidence).falsified)
    findings.improved_at = walks.seconds;
  findings.evidence = evidence;
  return findings;
}

Mix mix_of(const Prior& prior, const Findings& findings) {
  Mix mix{.ranks = prior.ranks, .shares = whole_formula_shares(prior, findings)};
  ByApproach<double>& shares = mix.shares;
  set_aside(shares, Approach::Survey, survey_share(prior, findings.evidence[Approach::Survey]));
  if (shares[Approach::Cdcl] < kCompleteFloor) set_aside(shares, Approach::Cdcl, kCompleteFloor);
  set_aside(shares, Approach::Cubes,
            prior.weights[Approach::Cubes] * cube_share(findings.outlook, prior.ranks));
  set_aside(shares, Approach::Lookahead, lookahead_share(prior, findings));
  assert(std::abs(sum_of(shares) - 1) < 1e-9);
  return mix;
}

ByApproach<double> parts_of(const Mix& mix, uint32_t rank) {
  assert(rank < mix.ranks);
  // Rounding must not leave a sliver of a rank to an approach that ends at its border.
  constexpr double kSliver = 1e-6;
  ByApproach<double> parts;
  const double rest = 1 - mix.shares[Approach::Lookahead];
  double begin = 0;
  for (const Approach approach : kApproaches) {
    if (approach == Approach::Lookahead) continue;
    const double end = begin + mix.shares[approach] / rest * mix.ranks;
    const double overlap = std::min(end, rank + 1.0) - std::max<double>(begin, rank);
    parts[approach] = overlap > kSliver ? overlap * rest : 0;
    begin = end;
  }
  parts[Approach::Lookahead] = mix.shares[Approach::Lookahead];
  return parts;
}

}  // namespace posse
