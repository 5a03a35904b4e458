#include "check/checker.hpp"

#include "check/clause_store.hpp"
#include "cnf/clause_renumbering.hpp"

namespace posse {

uint64_t check_proof(const Formula& formula, std::unique_ptr<ByteSource> proof,
                     const std::string& name) {
  ProofReader reader(std::move(proof), name, {formula.variables(), formula.size()});
  if (reader.is_lrat()) return check_lrat(formula, reader);
  ClauseStore store;
  ClauseRenumbering numbers(0);
  std::vector<Lit> inner;
  const auto renumber = [&](Clause outer) {
    const Var known = numbers.variables();
    numbers.translate(outer, inner);
    for (Var var = known; var < numbers.variables(); ++var) store.new_variable();
    return Clause(inner);
  };
  for (const Clause clause : formula) store.add(renumber(clause));

  uint64_t additions = 0;
  for (ProofStep step; !store.refuted();) {
    if (!reader.next(step)) reader.fail("the proof ends without a contradiction");
    const Clause clause = renumber(step.clause);
    if (step.deletion) {
      store.remove(clause);
      continue;
    }
    if (!store.admits(clause))
      reader.fail("this clause does not follow: it is neither RUP nor RAT");
    store.add(clause);
    ++additions;
  }
  return additions;
}

}  // namespace posse
