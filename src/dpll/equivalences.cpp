#include "dpll/equivalences.hpp"

#include "cnf/components.hpp"

namespace posse {

std::optional<std::vector<Lit>> equivalence_classes(Var variables, const Implications& graph) {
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
