#include "searches/structure/orbits.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/random.hpp"
#include "cnf/reduction.hpp"

namespace posse {
namespace {

/// Classes that still split after so many rounds come from long chains, and not from symmetry.
constexpr int kMostRefinements = 16;

using Colours = LitMap<uint64_t>;

/// Sums stand for multisets, so that no order has any effect.
void refine_colours(const Formula& formula, std::span<const Var> vars, Colours& colours,
                    Meter& meter) {
  Colours sums(formula.variables());
  for (const Clause clause : formula) {
    uint64_t colour = 0;
    for (const Lit lit : clause) colour += colours[lit];
    colour = scramble(colour);
    for (const Lit lit : clause) sums[lit] += colour;
    meter.spend(4 + 2 * clause.size());
  }
  for (const Var var : vars) {
    const Lit lit(var, true);
    const uint64_t positive = combine(colours[lit], sums[lit]);
    const uint64_t negative = combine(colours[~lit], sums[~lit]);
    colours[lit] = combine(positive, negative);
    colours[~lit] = combine(negative, positive);
  }
}

size_t count_colours(std::span<const Var> vars, const Colours& colours, Meter& meter) {
  std::vector<uint64_t> all;
  for (const Var var : vars)
    all.insert(all.end(), {colours[Lit(var, true)], colours[Lit(var, false)]});
  std::ranges::sort(all);
  meter.spend(60 * all.size());
  return static_cast<size_t>(std::unique(all.begin(), all.end()) - all.begin());
}

}  // namespace

std::vector<Lit> orbit_leaders(const Formula& formula, double most_kept, Meter& meter) {
  const std::vector<Var> vars = occurring_variables(formula);
  const double most_leaders = most_kept * static_cast<double>(vars.size());
  Colours colours(formula.variables(), 1);
  size_t classes = 0;
  for (int round = 0;; ++round) {
    refine_colours(formula, vars, colours, meter);
    const size_t before = std::exchange(classes, count_colours(vars, colours, meter));
    if (classes == before) break;
    if (round == kMostRefinements || static_cast<double>(classes) > 2 * most_leaders) return {};
  }

  std::vector<Lit> leaders;
  leaders.reserve(formula.variables());
  for (Var var = 0; var < formula.variables(); ++var) leaders.emplace_back(var, true);
  std::unordered_map<uint64_t, Lit> firsts;
  size_t kept = 0;
  for (const Var var : vars) {
    const Lit lit(var, true);
    if (colours[lit] != colours[~lit]) {
      leaders[var] = firsts.try_emplace(colours[lit], lit).first->second;
      firsts.try_emplace(colours[~lit], ~lit);
    }
    kept += leaders[var] == lit ? 1 : 0;
  }
  meter.spend(100 * vars.size());
  if (static_cast<double>(kept) > most_leaders) leaders.clear();
  return leaders;
}

}  // namespace posse
