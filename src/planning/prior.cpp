#include "planning/prior.hpp"

#include <cassert>

#include "planning/time_policy.hpp"

namespace posse {
namespace {

constexpr double kHintShift = 4;

/// Cube and conquer joins in from so many ranks on, where sharing alone levels off, and up to so
/// many literals, since look-ahead reads all open clauses at each node.
constexpr uint32_t kFewestRanksForCubes = 8;
constexpr uint64_t kMostLiteralsForCubes = 300'000;

Looks looks_of(const Features& features, uint32_t ranks) {
  const double random = features.randomness();
  return {.random = random,
          .structured = 1 - random,
          .conflict_density = features.conflict_density(),
          .variables = static_cast<double>(features.variables),
          .cubing = ranks >= kFewestRanksForCubes && features.literals <= kMostLiteralsForCubes &&
                    1 - random > random};
}

}  // namespace

Prior::Prior(const Features& features, Status hint, uint32_t rank_count, const Ablation& without)
    : expected(hint),
      ranks(rank_count),
      ablation(without),
      randomness(features.randomness()),
      setup(setup_seconds(features.literals)) {
  const Looks looks = looks_of(features, ranks);
  for (const Approach approach : kApproaches) {
    if (!ablation.keeps(approach)) continue;
    weights[approach] = row_of(approach).weight(looks);
    if (approach == kLookahead) {
      weights[approach] /= hint_shift(expected);
    } else if (approach != kCdcl && approach != kCubes) {
      weights[approach] *= hint_shift(expected);
    }
  }
  assert(weights[kCdcl] > 0 && "some engine is complete");
  assert((weights[kCubes] == 0 || weights[kLookahead] == 0) && "there is one pool of subtrees");
}

double hint_shift(Status expected) {
  if (expected == Status::Unknown) return 1;
  return expected == Status::Satisfiable ? kHintShift : 1 / kHintShift;
}

}  // namespace posse
