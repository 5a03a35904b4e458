#include "check/checker.hpp"

#include "check/clause_store.hpp"
#include "check/lrat_checker.hpp"

namespace posse {
namespace {

/// The formula's clauses have the numbers from 1 on.
uint64_t check_lrat(const Formula& formula, ProofReader& reader) {
  if (formula.has_empty_clause()) return 0;
  LratChecker checker(formula.variables());
  for (uint32_t i = 0; i < formula.size(); ++i) checker.assume(int64_t{i} + 1, formula[i]);
  uint64_t additions = 0;
  for (ProofStep step; reader.next(step);) {
    if (step.deletion) {
      for (const int64_t id : step.ids) checker.remove(id);
      continue;
    }
    try {
      checker.add(step.id, step.clause, step.ids);
    } catch (const WrongStep& wrong) {
      reader.fail(wrong.cause);
    }
    ++additions;
    if (step.clause.empty()) return additions;
  }
  reader.fail("the proof ends without the empty clause");
}

}  // namespace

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
