#pragma once

#include <optional>

#include "cnf/components.hpp"
#include "cnf/occurrences.hpp"

namespace posse {

/// For each variable, the literal that stands for its positive literal: the one with the least
/// variable in its strongly connected component. Nothing if a literal is equivalent to its
/// opposite. `graph` must hold the contrapositive of each of its edges.
inline std::optional<std::vector<Lit>> equivalence_classes(Var variables,
                                                           const Implications& graph) {
  std::vector<Lit> representatives(variables);
  for (Var var = 0; var < variables; ++var) representatives[var] = Lit(var, true);
  bool consistent = true;
  for_each_component(
      variables, [&](Lit lit) { return graph[lit]; }, [](Lit /*lit*/) {},
      [&](Clause members) {
        consistent &= represent(representatives, members, std::ranges::min(members));
        return consistent;
      });
  if (!consistent) return std::nullopt;
  return representatives;
}

}  // namespace posse
