#include "searches/local/import_reduction.hpp"

#include "dpll/equivalences.hpp"
#include "dpll/propagator.hpp"

namespace posse {

std::optional<Reduction> reduce_by_imports(const Formula& formula, const ShortImports& imports,
                                           Meter& meter) {
  std::vector<Lit> units;
  ClauseList residual;
  {
    // Its tables are freed before those of the result are built.
    Propagator propagator(imports.added_to(formula));
    if (propagator.refuted()) return std::nullopt;
    propagator.residual(residual);
    units.assign(propagator.trail().begin(), propagator.trail().end());
    meter.spend(propagator.take_ticks());
  }
  const Var variables = formula.variables();
  // A cycle through both signs of a variable refutes the formula, but the proof would lack a step.
  const auto classes =
      equivalence_classes(variables, implications_of(variables, std::exchange(residual, {})));
  meter.spend(20 * formula.literals().size());
  return Reduction(formula, units, classes.value_or(std::vector<Lit>()));
}

}  // namespace posse
