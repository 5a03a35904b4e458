#include "planning/prior.hpp"

#include <cassert>

#include "planning/time_policy.hpp"

namespace posse {
namespace {

constexpr double kHintShift = 4;

/// Cube and conquer has the pool from so many ranks on, where sharing alone levels off.
constexpr uint32_t kFewestRanksForCubes = 8;

Looks looks_of(const Features& features, const Stated& stated, uint32_t ranks) {
  const double random = features.randomness();
  return {.random = random,
          .structured = 1 - random,
          .conflict_density = features.conflict_density(),
          .parity = stated.long_parities ? 1 : features.parity(),
          .counting = stated.cardinalities ? 1 : features.regular_conflicts(),
          .variables = static_cast<double>(features.variables),
          .literals = static_cast<double>(features.literals),
          .cubing = ranks >= kFewestRanksForCubes && 1 - random > random};
}

}  // namespace

Prior::Prior(const Features& features, Status hint, uint32_t rank_count, const Ablation& without,
             const Stated& stated)
    : expected(hint),
      ranks(rank_count),
      ablation(without),
      looks(looks_of(features, stated, ranks)),
      looseness(features.looseness()),
      setup(setup_seconds(features.literals)) {
  weigh(hint_shift(expected));
}

bool Prior::has(Approach approach) const {
  return ablation.keeps(approach) && approach != (looks.cubing ? kLookahead : kCubes);
}

Prior Prior::faded(double of_looks, double of_hint) const {
  assert(of_looks >= 0 && of_looks <= 1 && of_hint >= 0 && of_hint <= 1);
  Prior prior = *this;
  prior.looks.random *= 1 - of_looks;
  prior.looks.structured = 1 - prior.looks.random;
  prior.looks.conflict_density *= 1 - of_looks;
  prior.weigh(blend(hint_shift(expected), 1, of_hint));
  return prior;
}

void Prior::weigh(double shift) {
  for (const Approach approach : kApproaches) {
    if (!has(approach)) continue;
    weights[approach] = row_of(approach).weight(looks);
    if (approach == kLookahead) {
      weights[approach] /= shift;
    } else if (is_walker(approach) || row_of(approach).kind == ApproachKind::SelfRated) {
      weights[approach] *= shift;
    }
  }
  assert(weights[kCdcl] > 0 && "some engine is complete");
}

double hint_shift(Status expected) {
  if (expected == Status::Unknown) return 1;
  return expected == Status::Satisfiable ? kHintShift : 1 / kHintShift;
}

}  // namespace posse
