#include "generate/random_formulas.hpp"

#include <numeric>

#include "cnf/assignment.hpp"
#include "generate/size_check.hpp"

namespace posse {

Formula random_formula(std::span<const uint32_t> lengths, Var variables, uint64_t clauses,
                       Rejection rejection, Random& random) {
  for (const uint32_t length : lengths) {
    if (length == 0 || length > variables) {
      throw UserError(fmt::format("clauses of {} distinct variables cannot be drawn from {}",
                                  length, variables));
    }
    check_size(variables, static_cast<double>(clauses), static_cast<double>(clauses) * length);
  }
  const Assignment plant = rejection == Rejection::FalseUnderPlant
                               ? random_assignment(variables, random)
                               : Assignment(variables);
  ClauseList list;
  std::vector<uint8_t> drawn(variables);
  std::vector<Lit> clause;
  while (list.size() < clauses) {
    const uint32_t length = lengths[lengths.size() == 1 ? 0 : random.below(lengths.size())];
    do {
      clause.clear();
      while (clause.size() < length) {
        const Var var = random.below(variables);
        if (!std::exchange(drawn[var], 1)) clause.emplace_back(var, random.coin());
      }
      for (const Lit lit : clause) drawn[lit.var()] = 0;
    } while (rejection != Rejection::None && !satisfies(plant, clause));
    list.add(clause);
  }
  return {variables, std::move(list)};
}

Formula shuffled(const Formula& formula, Random& random, std::span<Var> followed) {
  std::vector<Lit> image(formula.variables());
  for (Var var = 0; var < image.size(); ++var) image[var] = Lit(var, random.coin());
  random.shuffle(image);
  for (Var& var : followed) {
    if (var < image.size()) var = image[var].var();
  }
  std::vector<uint32_t> order(formula.size());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  ClauseList list;
  std::vector<Lit> clause;
  for (const uint32_t index : order) {
    clause.clear();
    for (const Lit lit : formula[index])
      clause.push_back(image[lit.var()].negated_if(!lit.positive()));
    random.shuffle(clause);
    list.add(clause);
  }
  return {formula.variables(), std::move(list)};
}

}  // namespace posse
