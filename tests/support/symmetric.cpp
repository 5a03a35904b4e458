#include "support/symmetric.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "support/brute_force.hpp"

namespace posse::testing {
namespace {

/// By variable: the image of its positive literal.
using LiteralMap = std::vector<Lit>;

LiteralMap map_of(Var variables, Var moved, const std::function<Var(Var)>& image) {
  LiteralMap map;
  for (Var var = 0; var < variables; ++var) map.emplace_back(var < moved ? image(var) : var, true);
  return map;
}

/// A swap and a cycle, which together give all orders of `count` things.
std::vector<std::function<Var(Var)>> all_orders_of(Var count) {
  return {[](Var one) { return one < 2 ? 1 - one : one; },
          [count](Var one) { return (one + 1) % count; }};
}

std::vector<LiteralMap> matrix_maps(Var variables, bool with_columns, Random& random) {
  const Var rows = 2 + random.below(variables / 2 - 1);
  const Var width = variables / rows;
  std::vector<LiteralMap> maps;
  for (const auto& order : all_orders_of(rows)) {
    maps.push_back(map_of(variables, rows * width,
                          [&](Var var) { return order(var / width) * width + var % width; }));
  }
  if (!with_columns) return maps;
  for (const auto& order : all_orders_of(width)) {
    maps.push_back(map_of(variables, rows * width,
                          [&](Var var) { return var / width * width + order(var % width); }));
  }
  return maps;
}

std::vector<LiteralMap> graph_maps(Var variables) {
  std::vector<std::set<Var>> edges;
  Var points = 0;
  for (; edges.size() + points <= variables; ++points) {
    for (Var other = 0; other < points; ++other) edges.push_back({other, points});
  }
  std::vector<LiteralMap> maps;
  for (const auto& order : all_orders_of(points)) {
    maps.push_back(map_of(variables, static_cast<Var>(edges.size()), [&](Var var) {
      const std::set image{order(*edges[var].begin()), order(*edges[var].rbegin())};
      return static_cast<Var>(std::ranges::find(edges, image) - edges.begin());
    }));
  }
  return maps;
}

std::vector<LiteralMap> arbitrary_maps(Var variables, Random& random) {
  std::vector<LiteralMap> maps(2);
  for (LiteralMap& map : maps) {
    for (Var var = 0; var < variables; ++var) map.emplace_back(var, !random.chance(0.1));
    for (uint32_t swaps = 1 + random.below(3); swaps > 0; --swaps) {
      const Var first = random.below(variables);
      std::swap(map[first], map[random.below(variables)]);
    }
  }
  return maps;
}

Lit image_under(const LiteralMap& map, Lit lit) {
  return map[lit.var()].negated_if(!lit.positive());
}

std::set<std::set<Lit>> orbit_of(const std::set<Lit>& clause, const std::vector<LiteralMap>& maps) {
  std::set<std::set<Lit>> orbit{clause};
  for (std::vector<std::set<Lit>> waiting{clause}; !waiting.empty();) {
    const std::set<Lit> next = waiting.back();
    waiting.pop_back();
    for (const LiteralMap& map : maps) {
      std::set<Lit> image;
      for (const Lit lit : next) image.insert(image_under(map, lit));
      if (orbit.insert(image).second) waiting.push_back(image);
    }
  }
  return orbit;
}

/// Often all positive, or a negative pair, as in a formula that chooses and excludes.
std::set<Lit> draw_orbit_clause(Var variables, Random& random) {
  const uint32_t shape = random.below(3);
  std::set<Var> chosen;
  for (const size_t size = shape == 0 ? 2 : 2 + random.below(3); chosen.size() < size;)
    chosen.insert(random.below(variables));
  std::set<Lit> clause;
  for (const Var var : chosen) clause.emplace(var, shape == 1 || (shape == 2 && random.coin()));
  return clause;
}

}  // namespace

Formula symmetric_formula(Var variables, bool satisfiable, Random& random) {
  const uint32_t kind = random.below(4);
  std::vector<LiteralMap> maps;
  if (kind < 2)
    maps = matrix_maps(variables, kind == 1, random);
  else
    maps = kind == 2 ? graph_maps(variables) : arbitrary_maps(variables, random);
  LiteralMap disguise;
  for (Var var = 0; var < variables; ++var) disguise.emplace_back(var, random.coin());
  random.shuffle(disguise);
  for (Formula formula(variables, {});;) {
    ClauseList more;
    for (const std::set<Lit>& clause : orbit_of(draw_orbit_clause(variables, random), maps)) {
      for (const Lit lit : clause) more.literals.push_back(image_under(disguise, lit));
      more.close();
    }
    Formula larger = extended(formula, more);
    if (!Models(larger).satisfiable()) return satisfiable ? formula : larger;
    formula = std::move(larger);
  }
}

}  // namespace posse::testing
