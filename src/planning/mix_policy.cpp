#include "planning/mix_policy.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "planning/ramps.hpp"
#include "planning/time_policy.hpp"

namespace posse {
namespace {

double sum_of(const ByApproach<double>& values) {
  return std::accumulate(values.items.begin(), values.items.end(), 0.0);
}

/// Gives `share` of the whole to `approach`, at the cost of all others alike.
void set_aside(ByApproach<double>& shares, Approach approach, double share) {
  assert(share >= 0 && share < 1);
  shares[approach] = 0;
  const double scale = (1 - share) / sum_of(shares);
  for (double& other : shares.items) other *= scale;
  shares[approach] = share;
}

double share_at(double odds) { return odds / (1 + odds); }

Evidence of_all_walkers(const ByApproach<Evidence>& evidence) {
  Evidence all;
  for (const Approach approach : kApproaches) {
    if (is_walker(approach)) all = merge(all, evidence[approach]);
  }
  return all;
}

/// The seconds that the average rank has spent.
double age_of(const Prior& prior, const Findings& findings) {
  double seconds = 0;
  for (const Evidence& evidence : findings.evidence.items) seconds += evidence.seconds;
  return seconds / prior.ranks;
}

// The walkers against CDCL. Each rule takes the factor on their odds so far, and gives the next.

/// CDCL mostly wins where its mean glue is below 10, and walks where it is above 14.
constexpr double kEvenGlue = 9;

double mean_glue(const Evidence& cdcl) {
  // The mean starts as if so many conflicts had had the even glue.
  constexpr double kPriorConflicts = 300;
  return (static_cast<double>(cdcl.glue_sum) + kPriorConflicts * kEvenGlue) /
         (static_cast<double>(cdcl.conflicts) + kPriorConflicts);
}

/// Clauses of high glue prune little, so the odds go with its fourth power.
double glue_rule(double glue) {
  const double square = (glue / kEvenGlue) * (glue / kEvenGlue);
  return std::clamp(square * square, 0.03, 60.0);
}

/// High glue does not count against a CDCL that gets on in other ways, as it does on circuits.
double progress_rule(double factor, const Findings& findings) {
  constexpr double kTellingRemoved = 0.12;
  constexpr double kTellingImportsUsed = 0.1;
  constexpr double kMostBesideProgress = 0.3;
  const double stuck = falling(findings.removed, kTellingRemoved) *
                       falling(findings.imports_used, kTellingImportsUsed);
  return blend(std::min(factor, kMostBesideProgress), factor, stuck);
}

/// Nor does it speak for walks that are far from a model. The more levels CDCL needs to explain a
/// conflict, the further off they may be.
double distance_rule(double factor, const Evidence& walks, double glue, double setup) {
  constexpr double kNearFalsifiedPerGlue = 0.5;
  constexpr double kLeftWhenFar = 0.3;
  // Walks that have hardly begun their descent get the benefit of the doubt.
  const bool known = walks.falsified != UINT32_MAX && walks.seconds >= walks.running * setup;
  const double nearness = falling(known ? walks.falsified : 0, kNearFalsifiedPerGlue * glue);
  return blend(kLeftWhenFar * std::min(factor, 1.0), factor, nearness);
}

/// Walks that are several times as old as their best assignment lose odds with their age.
double stall_rule(double factor, const Evidence& walks, double improved_at) {
  constexpr double kStallAge = 4;
  constexpr double kGraceSeconds = 0.03;
  constexpr double kLeastFactor = 0.03;
  const double patience = kStallAge * improved_at + kGraceSeconds;
  return factor * std::max(patience / std::max(patience, walks.seconds), kLeastFactor);
}

/// A walk that suits a small formula often ends it in milliseconds, so it gets those early.
double opening_rule(double factor, const Evidence& walks, double setup) {
  constexpr double kOpeningFactor = 4;
  constexpr double kOpeningSeconds = 0.015;
  constexpr double kLongestSetupSeconds = 0.005;
  return blend(factor, std::max(factor, kOpeningFactor),
               falling(walks.seconds, kOpeningSeconds) * falling(setup, kLongestSetupSeconds));
}

double walking_factor(const Prior& prior, const Findings& findings) {
  const Ablation& ablation = prior.ablation;
  const Evidence walks = of_all_walkers(findings.evidence);
  const double glue = mean_glue(findings.evidence[kCdcl]);
  double factor = ablation.keeps(Rule::Glue) ? glue_rule(glue) : 1;
  if (ablation.keeps(Rule::Progress)) factor = progress_rule(factor, findings);
  if (ablation.keeps(Rule::Distance)) factor = distance_rule(factor, walks, glue, prior.setup);
  if (ablation.keeps(Rule::Stall)) factor = stall_rule(factor, walks, findings.improved_at);
  if (ablation.keeps(Rule::Opening)) factor = opening_rule(factor, walks, prior.setup);
  return factor;
}

// The walkers among themselves

/// A walker loses weight with the square of its false clauses over the best one's.
double lag_rule(uint32_t falsified, uint32_t fewest) {
  // Small counts are mostly luck.
  constexpr double kLuckyFalsified = 2;
  assert(fewest <= falsified);
  const double ratio = (fewest + kLuckyFalsified) / (falsified + kLuckyFalsified);
  return std::max(ratio * ratio, 0.1);
}

double walker_weight(const Prior& prior, Approach walker, uint32_t falsified, uint32_t fewest) {
  double weight = prior.weights[walker];
  if (falsified == UINT32_MAX) return weight;
  if (prior.ablation.keeps(Rule::Lag)) weight *= lag_rule(falsified, fewest);
  if (prior.ablation.keeps(Rule::Fit)) weight *= row_of(walker).fit;
  return weight;
}

/// The shares of CDCL and the walkers, if they had all the time.
ByApproach<double> whole_formula_shares(const Prior& prior, const Findings& findings) {
  const uint32_t fewest = of_all_walkers(findings.evidence).falsified;
  ByApproach<double> shares;
  double walking = 0;
  for (const Approach approach : kApproaches) {
    const Evidence& evidence = findings.evidence[approach];
    if (!is_walker(approach) || evidence.is_over()) continue;
    shares[approach] = walker_weight(prior, approach, evidence.falsified, fewest);
    walking += prior.weights[approach];
  }
  if (walking == 0) {
    shares[kCdcl] = 1;
    return shares;
  }
  const double odds = walking * walking_factor(prior, findings) / prior.weights[kCdcl];
  set_aside(shares, kCdcl, share_at(1 / odds));
  return shares;
}

// The searches that are set against all others

/// A search that has no assignment to show until its end is taken at its word.
double rating_rule(const Prior& prior, Approach approach, const Evidence& evidence) {
  if (evidence.running == 0 || !prior.ablation.keeps(Rule::Rating)) return 1;
  return std::clamp(evidence.rating, 1 / kTopRating, row_of(approach).top_rating);
}

double self_rated_share(const Prior& prior, Approach approach, const Evidence& evidence) {
  // Its copies take much the same steps.
  constexpr double kMostOfSeveralRanks = 0.5;
  if (!prior.has(approach) || evidence.is_over()) return 0;
  const double share =
      share_at(std::max(prior.weights[approach], kFloor) * rating_rule(prior, approach, evidence));
  return prior.ranks == 1 ? share : std::min(share, kMostOfSeveralRanks);
}

/// A tree gains as its end comes in sight: see `tree_urgency`.
double urgency_rule(double urgency) { return std::clamp(urgency, 1.0 / 40, kMostBoost); }

/// A random formula whose tree is well under way has outlasted the walks, so it probably has no
/// model, and if it has one the tree will find it. The full factor comes with half of the work.
double finishing_rule(double outlook, double randomness) {
  const double square = randomness * randomness;
  return blend(1, 16, square * square * std::min(outlook, 1.0));
}

/// Where the looks are against a tree, only its recent rate can tell that the end is in sight. That
/// takes a trial, which a run of some seconds can afford.
double sighting_rule(const Prior& prior, const Findings& findings) {
  constexpr double kTrialOdds = 0.05;
  constexpr double kTrialAgeSeconds = 3;
  constexpr double kMostOdds = 2;
  const double trial = kTrialOdds * rising(age_of(prior, findings), kTrialAgeSeconds) *
                       falling(findings.evidence[kLookahead].seconds, kOutlookTrialSeconds) *
                       falling(prior.looks.variables, 3000);
  return std::max(trial, kMostOdds * std::min(findings.outlook * findings.outlook, 1.0));
}

double lookahead_share(const Prior& prior, const Findings& findings) {
  if (!prior.has(kLookahead)) return 0;
  double odds = prior.weights[kLookahead];
  if (prior.ablation.keeps(Rule::Finishing))
    odds *= finishing_rule(findings.outlook, prior.looks.random);
  if (prior.ablation.keeps(Rule::Urgency)) odds *= urgency_rule(findings.urgency);
  if (prior.ablation.keeps(Rule::Outlook)) odds = std::max(odds, sighting_rule(prior, findings));
  return share_at(odds);
}

/// The further eighths of the ranks that turn to cubes as the end of their tree comes in sight.
/// Two are always left to the other approaches.
double outlook_rule(double outlook) {
  constexpr std::array kSteps{0.3, 0.45, 0.6, 0.8, 1.0};
  return static_cast<double>(std::ranges::count_if(kSteps, [&](double x) { return outlook >= x; }));
}

/// In whole ranks, and so that one is left beside the `analyses`, and room for all floors. One
/// eighth measures the rate.
double cube_share(const Prior& prior, const Findings& findings, double analyses) {
  if (!prior.has(kCubes)) return 0;
  const double eighths = prior.weights[kCubes] +
                         (prior.ablation.keeps(Rule::Outlook) ? outlook_rule(findings.outlook) : 0);
  const double left = std::max(1.0, kFloor * kApproaches.size() * prior.ranks);
  const double room = std::max(0.0, (1 - analyses) * prior.ranks - left);
  return std::floor(std::min(eighths * prior.ranks / 8, room)) / prior.ranks;
}

/// Engines that divide their work rate themselves by their own time, whereas that of all counts.
Evidence pooled_evidence(const Prior& prior, const Findings& findings, Approach analysis) {
  Evidence evidence = findings.evidence[analysis];
  if (row_of(analysis).divides && evidence.seconds > 0)
    evidence.rating *= std::max(1.0, evidence.seconds / age_of(prior, findings));
  return evidence;
}

/// Of eight ranks or more, one can be spared until an analysis that may grow to all of them has
/// found out whether it applies.
double scouting_rule(const Prior& prior, Approach analysis, const Evidence& evidence) {
  constexpr uint32_t kFewestRanks = 8;
  constexpr double kSetups = 30;
  const bool scouts = row_of(analysis).divides && prior.ranks >= kFewestRanks &&
                      evidence.seconds < kSetups * prior.setup;
  return scouts ? 1.0 / prior.ranks : 0;
}

/// Odds that come from the looks fade as the analysis ages. Then its own rating counts.
double analysis_odds(const Prior& prior, Approach analysis, const Evidence& evidence) {
  if (!prior.has(analysis) || evidence.is_over()) return 0;
  const double patience = kAnalysisTrialSeconds + row_of(analysis).patience * prior.setup;
  return std::max({prior.weights[analysis] * falling(evidence.seconds, patience),
                   kAnalysisOdds * rating_rule(prior, analysis, evidence),
                   scouting_rule(prior, analysis, evidence)});
}

/// An analysis is one engine, so its share of all time can fill one rank and no more. Those that
/// have the same home divide it. One whose work can be divided may outgrow that.
ByApproach<double> analysis_shares(const Prior& prior, const Findings& findings) {
  ByApproach<double> shares;
  for (const Approach approach : kApproaches) {
    if (is_analysis(approach))
      shares[approach] = analysis_odds(prior, approach, pooled_evidence(prior, findings, approach));
  }
  const double whole = 1 + sum_of(shares);
  for (double& share : shares.items) {
    if (share > 0) share = std::max(share / whole, kFloor);
  }
  ByApproach<double> fitting;
  for (const Approach approach : kApproaches) {
    double load = 0;
    for (const Approach other : kApproaches) {
      if (row_of(other).home % prior.ranks == row_of(approach).home % prior.ranks)
        load += shares[other] * prior.ranks;
    }
    const bool grows =
        row_of(approach).divides && pooled_evidence(prior, findings, approach).rating > 1;
    fitting[approach] = shares[approach] / (grows ? 1 : std::max(1.0, load));
  }
  return fitting;
}

// The prior fades

/// Looks and hints lose half their force in a minute without an answer. But looks that speak
/// against CDCL are confirmed as long as its glue is high.
Prior fading_rule(const Prior& prior, const Findings& findings) {
  constexpr double kHalfLifeSeconds = 60;
  constexpr double kHalfConfirmingGlue = 7;
  const double age = age_of(prior, findings);
  const double faded = prior.ablation.keeps(Rule::Fading) ? age / (age + kHalfLifeSeconds) : 0;
  double doubt = faded * falling(mean_glue(findings.evidence[kCdcl]), kHalfConfirmingGlue);
  // A random formula with so few clauses would fall to the first descent. If this one does not,
  // what is hard in it is not random.
  constexpr double kSetupsForADescent = 4;
  constexpr double kShortestDescentSeconds = 0.005;
  if (prior.ablation.keeps(Rule::Looseness)) {
    doubt = std::max(doubt, prior.looseness * rising(age, kShortestDescentSeconds +
                                                              kSetupsForADescent * prior.setup));
  }
  return prior.faded(doubt, faded);
}

// The floor

/// Raises the searches that have not given up to the floor, at the cost of what others have above
/// it. `kept` are the shares that stay as they are.
void raise_to_floor(ByApproach<double>& shares, const ByApproach<double>& kept, const Prior& prior,
                    const Findings& findings) {
  ByApproach<double> floors;
  ByApproach<double> above;
  for (const Approach approach : kApproaches) {
    const bool applies = prior.has(approach) && !findings.evidence[approach].is_over();
    floors[approach] = kept[approach] > 0 ? kept[approach] : applies ? kFloor : 0;
    above[approach] = std::max(0.0, shares[approach] * (1 - sum_of(kept)) - floors[approach]);
  }
  const double scale = (1 - sum_of(floors)) / sum_of(above);
  assert(scale > 0 && scale < 1 + 1e-9);
  for (const Approach approach : kApproaches)
    shares[approach] = floors[approach] + scale * above[approach];
}

/// In ranks. Those that cannot spread come first in the table, and so have their room.
ByApproach<double> parts_at_home(const Mix& mix) {
  ByApproach<double> parts;
  for (const Approach approach : kApproaches) {
    if (!is_analysis(approach)) continue;
    double room = 1;
    for (const Approach other : kApproaches) {
      if (row_of(other).home % mix.ranks == row_of(approach).home % mix.ranks) room -= parts[other];
    }
    parts[approach] = std::min(mix.shares[approach] * mix.ranks, std::max(room, 0.0));
  }
  return parts;
}

}  // namespace

Findings with_evidence(Findings findings, const ByApproach<Evidence>& evidence) {
  const Evidence walks = of_all_walkers(evidence);
  if (walks.falsified < of_all_walkers(findings.evidence).falsified)
    findings.improved_at = walks.seconds;
  findings.evidence = evidence;
  return findings;
}

Mix mix_of(const Prior& first, const Findings& findings) {
  const Prior prior = fading_rule(first, findings);
  Mix mix{.ranks = prior.ranks, .shares = whole_formula_shares(prior, findings)};
  ByApproach<double>& shares = mix.shares;
  for (const Approach approach : kApproaches) {
    if (row_of(approach).kind == ApproachKind::SelfRated)
      set_aside(shares, approach, self_rated_share(prior, approach, findings.evidence[approach]));
  }
  if (shares[kCdcl] < kCompleteFloor) set_aside(shares, kCdcl, kCompleteFloor);
  set_aside(shares, kLookahead, lookahead_share(prior, findings));
  ByApproach<double> kept = analysis_shares(prior, findings);
  kept[kCubes] = cube_share(prior, findings, sum_of(kept));
  raise_to_floor(shares, kept, prior, findings);
  assert(std::abs(sum_of(shares) - 1) < 1e-9);
  // An outsider is not worth its memory on every rank.
  constexpr double kLeastSpreadShare = 0.05;
  mix.spreads_lookahead = first.weights[kLookahead] > 0 || shares[kLookahead] >= kLeastSpreadShare;
  return mix;
}

ByApproach<double> parts_of(const Mix& mix, uint32_t rank) {
  assert(rank < mix.ranks);
  // Rounding must not leave a sliver of a rank to an approach that ends at its border.
  constexpr double kSliver = 1e-6;
  ByApproach<double> parts;
  // What the analyses leave of the ranks forms a line, on which this rank reaches `from` ... `to`.
  double length = mix.ranks;
  double from = rank;
  double to = rank + 1.0;
  const ByApproach<double> at_home = parts_at_home(mix);
  for (const Approach approach : kApproaches) {
    if (!is_analysis(approach)) continue;
    const double part = at_home[approach];
    const uint32_t home = row_of(approach).home % mix.ranks;
    length -= part;
    if (home < rank) from -= part;
    if (home <= rank) to -= part;
    if (home == rank) parts[approach] = part;
  }
  const double spread = mix.spreads_lookahead ? mix.shares[kLookahead] * mix.ranks / length : 0;
  double begin = 0;
  for (const Approach approach : kApproaches) {
    if (approach == kLookahead && mix.spreads_lookahead) {
      parts[approach] = to - from > kSliver ? spread * (to - from) : 0;
      continue;
    }
    const double end =
        begin + (mix.shares[approach] * mix.ranks - at_home[approach]) / (1 - spread);
    const double overlap = std::min(end, to) - std::max(begin, from);
    parts[approach] += overlap > kSliver ? overlap * (1 - spread) : 0;
    begin = end;
  }
  return parts;
}

double urgent_part_of(const ByApproach<double>& parts) {
  double urgent = parts[kLookahead];
  for (const Approach approach : kApproaches) urgent += is_analysis(approach) ? parts[approach] : 0;
  return std::min(urgent, 1.0);
}

}  // namespace posse
