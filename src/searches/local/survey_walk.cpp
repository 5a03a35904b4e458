#include "searches/local/survey_walk.hpp"

#include <array>
#include <cassert>

#include "flip/probsat_rule.hpp"
#include "searches/local/focused.hpp"

namespace posse {
namespace {

constexpr Ticks kReducingTicksPerLiteral = 12;
constexpr Ticks kWalkerTicksPerLiteral = 25;

/// Releasing a variable falsifies nothing, so one pass is enough.
std::vector<Lit> without_conflicts(const Formula& formula, std::vector<Lit> fixed) {
  LitMap<uint8_t> is_false(formula.variables());
  for (const Lit lit : fixed) is_false[~lit] = 1;
  for (const Clause clause : formula) {
    if (!std::ranges::all_of(clause, [&](Lit lit) { return is_false[lit] != 0; })) continue;
    for (const Lit lit : clause) is_false[lit] = 0;
  }
  std::erase_if(fixed, [&](Lit lit) { return is_false[~lit] == 0; });
  return fixed;
}

}  // namespace

ResidualWalk::ResidualWalk(const Formula& formula, std::vector<Lit> fixed, const Assignment& start,
                           double cb, Random& random, Meter& meter)
    : residual_(formula, without_conflicts(formula, std::move(fixed))) {
  meter.spend(kReducingTicksPerLiteral * formula.literals().size());
  const Formula& open = residual_.formula();
  assert(!open.has_empty_clause());
  assert(start.size() == formula.variables());
  walker_ = make_focused_walker(open, ProbSatRule(open, cb), random.next());
  walker_->start(residual_.project(start));
  tracker_.start(walker_->values(), walker_->falsified().size());
  meter.spend(kWalkerTicksPerLiteral * open.literals().size());
}

Stretch ResidualWalk::walk(uint64_t most_flips) {
  std::array<Step, 1024> log;
  const Stretch done =
      walker_->walk(std::span(log).first(std::min<uint64_t>(most_flips, log.size())));
  tracker_.record(std::span(log).first(done.flips), walker_->values());
  return done;
}

}  // namespace posse
