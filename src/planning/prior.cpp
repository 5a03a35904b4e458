#include "planning/prior.hpp"

#include <algorithm>

#include "planning/ramps.hpp"
#include "planning/time_policy.hpp"

namespace posse {
namespace {

constexpr double kHintShift = 4;

/// The weight of an approach that the features do not speak for, beside 1 for one that they do.
constexpr double kOutsider = 0.03;
/// That of each of the two walkers that suit a dense conflict graph.
constexpr double kConflictGraphWeight = 2;

/// Look-ahead visits all open clauses at each node, which pays only while they are few. Its odds
/// are halved at so many variables.
constexpr double kHalfLookaheadVariables = 1500;
/// Surveys describe a formula the better the larger it is, and at this size are level with probSAT.
constexpr double kHalfSurveyVariables = 2000;
/// With smaller odds, neither is worth its memory.
constexpr double kLeastOdds = 0.01;

/// Cube and conquer joins in from so many ranks on, where sharing alone levels off, and up to so
/// many literals, since look-ahead reads all open clauses at each node.
constexpr uint32_t kFewestRanksForCubes = 8;
constexpr uint64_t kMostLiteralsForCubes = 300'000;

}  // namespace

Prior::Prior(const Features& features, Status expected, uint32_t rank_count)
    : ranks(rank_count), setup(setup_seconds(features.literals)) {
  const double random = features.randomness();
  const double structured = 1 - random;
  weights[Approach::Cdcl] = kOutsider + structured;
  weights[Approach::ProbSat] = kOutsider / 2 + random;
  weights[Approach::Ddfw] = kOutsider;
  weights[Approach::Fold] = structured > random ? kOutsider * (structured - random) : 0;
  weights[Approach::Novelty] = weights[Approach::Paws] =
      kOutsider * (0.1 + structured) + kConflictGraphWeight * features.conflict_density();
  trust = std::max(random, features.conflict_density());
  for (const Approach walker : kWalkers) weights[walker] *= hint_shift(expected);

  const auto variables = static_cast<double>(features.variables);
  const double survey = random * rising(variables, kHalfSurveyVariables);
  if (survey >= kLeastOdds) weights[Approach::Survey] = survey * hint_shift(expected);

  // There is one pool of subtrees, and a slow search in it would hold up the faster one.
  const double lookahead = random * falling(variables, kHalfLookaheadVariables);
  if (ranks >= kFewestRanksForCubes && features.literals <= kMostLiteralsForCubes &&
      structured > random) {
    weights[Approach::Cubes] = 1;
  } else if (lookahead >= kLeastOdds) {
    weights[Approach::Lookahead] = lookahead / hint_shift(expected);
  }
}

double hint_shift(Status expected) {
  if (expected == Status::Unknown) return 1;
  return expected == Status::Satisfiable ? kHintShift : 1 / kHintShift;
}

}  // namespace posse
