#include "driver/checked.hpp"

namespace posse {

Verdict checked(Verdict verdict, const Constraints& constraints,
                const std::function<bool(const Assignment&)>& satisfies_clauses) {
  if (verdict.status != Status::Satisfiable ||
      (satisfies_clauses(verdict.model) && !find_constraint_fault(constraints, verdict.model)))
    return verdict;
  return Verdict::unknown("internal error: the model from rank " +
                              std::to_string(verdict.winner.rank) + " does not satisfy the input",
                          true);
}

Verdict checked(Verdict verdict, const Formula& formula, const Constraints& constraints) {
  return checked(std::move(verdict), constraints, [&](const Assignment& model) {
    return model.size() == formula.variables() && count_falsified(formula, model) == 0;
  });
}

}  // namespace posse
