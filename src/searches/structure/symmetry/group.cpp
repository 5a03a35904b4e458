#include "searches/structure/symmetry/group.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <cassert>
#include <map>

namespace posse::symmetry {
namespace {

constexpr Ticks kTicksPerMove = 10;
constexpr Ticks kTicksPerProductMove = 80;

}  // namespace

std::vector<std::vector<Permutation>> independent_sets(std::vector<Permutation> generators,
                                                       Var variables) {
  boost::disjoint_sets_with_storage<> linked(variables);
  for (const Permutation& generator : generators) {
    for (const auto& [var, image] : generator) linked.union_set(generator.front().first, var);
  }
  std::map<size_t, std::pair<size_t, std::vector<Permutation>>> by_variable;
  for (Permutation& generator : generators) {
    auto& [moves, set] = by_variable[linked.find_set(generator.front().first)];
    moves += generator.size();
    set.push_back(std::move(generator));
  }
  std::multimap<size_t, std::vector<Permutation>, std::greater<>> by_moves;
  for (auto& [var, entry] : by_variable) by_moves.insert(std::move(entry));
  std::vector<std::vector<Permutation>> sets;
  sets.reserve(by_moves.size());
  for (auto& [moves, set] : by_moves) sets.push_back(std::move(set));
  return sets;
}

void Group::reset(std::vector<Permutation> generators, const std::function<bool(Var)>& wanted) {
  for (const Var var : moved_) moves_[var].clear();
  moved_.clear();
  generators_.clear();
  for (Permutation& generator : generators) {
    meter_.spend(kTicksPerMove * generator.size());
    std::erase_if(generator, [&](const auto& move) {
      assert(wanted(move.first) == wanted(move.second.var()));
      return !wanted(move.first);
    });
    for (const auto& [var, image] : generator) {
      if (moves_[var].empty()) moved_.push_back(var);
      moves_[var].push_back({static_cast<uint32_t>(generators_.size()), image});
    }
    if (!generator.empty()) generators_.push_back(std::move(generator));
  }
  representatives_.clear();
  const uint64_t earlier_searches = searches_;
  for (const Var var : moved_) {
    for (const Lit lit : {Lit(var, true), Lit(var, false)}) {
      if (arrivals_[lit].search > earlier_searches) continue;
      representatives_.push_back(lit);
      arrivals_[lit].representative = lit;
      explore(lit);
    }
  }
}

std::vector<Lit> Group::explore(Lit root) {
  assert(moves(root));
  const Lit representative = representative_of(root);
  arrivals_[root] = {++searches_, kRoot, root, representative};
  std::vector<Lit> orbit{root};
  for (size_t next = 0; next < orbit.size(); ++next) {
    const Lit from = orbit[next];
    meter_.spend(kTicksPerMove + 2 * moves_[from.var()].size());
    for (const auto& [generator, of_positive] : moves_[from.var()]) {
      const Lit image = of_positive.negated_if(!from.positive());
      if (arrivals_[image].search == searches_) continue;
      arrivals_[image] = {searches_, generator, from, representative};
      orbit.push_back(image);
    }
  }
  arrivals_[representative].orbit_size = static_cast<uint32_t>(orbit.size());
  return orbit;
}

Permutation Group::from_root(Lit lit) const {
  assert(arrivals_[lit].search == searches_);
  std::vector<uint32_t> path;
  for (; arrivals_[lit].generator != kRoot; lit = arrivals_[lit].from)
    path.push_back(arrivals_[lit].generator);
  Permutation result;
  for (; !path.empty(); path.pop_back()) {
    const Permutation& step = generators_[path.back()];
    meter_.spend(kTicksPerProductMove * (step.size() + result.size()));
    // If the step leaves the root alone, either product will do.
    result = mapped_by(step, lit) == lit ? conjugated(step, result) : composed(step, result);
  }
  return result;
}

/// The swap of rows a and c, conjugated by that of a and b, is the swap of b and c.
std::vector<Permutation> Group::take_stabilizer(Lit lit) {
  constexpr size_t kMostPivots = 8;
  constexpr auto kSource = &std::pair<Permutation, Lit>::second;
  std::vector<Permutation> kept;
  /// Each with the literal that it maps to `lit`.
  std::vector<std::pair<Permutation, Lit>> pivots;
  for (Permutation& generator : std::exchange(generators_, {})) {
    const auto leaves = [&](Lit one) { return mapped_by(generator, one) == one; };
    if (leaves(lit)) {
      kept.push_back(std::move(generator));
      continue;
    }
    meter_.spend(kTicksPerProductMove * generator.size());
    if (const auto pivot = std::ranges::find_if(pivots, leaves, kSource); pivot != pivots.end()) {
      kept.push_back(conjugated(pivot->first, generator));
    } else if (const auto undoing = std::ranges::find(pivots, mapped_by(generator, lit), kSource);
               undoing != pivots.end()) {
      kept.push_back(composed(undoing->first, generator));
    } else if (pivots.size() < kMostPivots) {
      const auto [var, image] = *std::ranges::find_if(
          generator, [&](const auto& move) { return move.second.var() == lit.var(); });
      pivots.emplace_back(std::move(generator), Lit(var, image == lit));
    }
  }
  assert(std::ranges::all_of(kept, [&](const auto& one) { return mapped_by(one, lit) == lit; }));
  return kept;
}

}  // namespace posse::symmetry
