#include "searches/structure/transversal.hpp"

#include <algorithm>

namespace posse {
namespace {

constexpr Ticks kTicksPerImage = 40;

Lit mapped_by(const Symmetry& symmetry, Lit lit) {
  const auto move = std::ranges::lower_bound(symmetry, std::pair(lit.var(), Lit()));
  if (move == symmetry.end() || move->first != lit.var()) return lit;
  return move->second.negated_if(!lit.positive());
}

/// First `inner`, then `outer`.
Symmetry composed(const Symmetry& outer, const Symmetry& inner) {
  Symmetry result;
  for (const auto& [var, image] : inner) {
    if (const Lit lit = mapped_by(outer, image); lit != Lit(var, true))
      result.emplace_back(var, lit);
  }
  for (const auto& [var, image] : outer) {
    if (mapped_by(inner, Lit(var, true)) == Lit(var, true)) result.emplace_back(var, image);
  }
  std::ranges::sort(result);
  return result;
}

/// Does to the images under `renaming` what `symmetry` does to the literals themselves.
Symmetry conjugated(const Symmetry& renaming, const Symmetry& symmetry) {
  Symmetry result;
  for (const auto& [var, image] : symmetry) {
    const Lit from = mapped_by(renaming, Lit(var, true));
    result.emplace_back(from.var(), mapped_by(renaming, image).negated_if(!from.positive()));
  }
  std::ranges::sort(result);
  return result;
}

}  // namespace

Transversal::Transversal(std::vector<Symmetry> generators, Var variables, Meter& meter)
    : generators_(std::move(generators)), meter_(meter), movers_(variables), arrivals_(variables) {
  for (uint32_t generator = 0; generator < generators_.size(); ++generator) {
    for (const auto& [var, image] : generators_[generator]) movers_[var].push_back(generator);
  }
}

std::vector<Lit> Transversal::explore(Lit root) {
  arrivals_[root] = {++searches_, kRoot, root};
  std::vector<Lit> orbit{root};
  for (size_t next = 0; next < orbit.size(); ++next) {
    const Lit from = orbit[next];
    meter_.spend(kTicksPerImage * (1 + movers_[from.var()].size()));
    for (const uint32_t generator : movers_[from.var()]) {
      const Lit image = mapped_by(generators_[generator], from);
      if (arrivals_[image].search == searches_) continue;
      arrivals_[image] = {searches_, generator, from};
      orbit.push_back(image);
    }
  }
  return orbit;
}

Symmetry Transversal::from_root(Lit lit) const {
  std::vector<uint32_t> path;
  for (; arrivals_[lit].generator != kRoot; lit = arrivals_[lit].from)
    path.push_back(arrivals_[lit].generator);
  Symmetry result;
  for (; !path.empty(); path.pop_back()) {
    const Symmetry& step = generators_[path.back()];
    meter_.spend(2 * kTicksPerImage * (step.size() + result.size()));
    // If the step leaves the root alone, both do. Conjugation moves no more variables than before,
    // so that swaps of neighbouring rows make a swap of two distant ones.
    result = mapped_by(step, lit) == lit ? conjugated(step, result) : composed(step, result);
  }
  return result;
}

}  // namespace posse
