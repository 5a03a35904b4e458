#include "cnf/constraints.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cnf/counter.hpp"
#include "cnf/parity.hpp"

namespace posse {

void encode(Constraints& constraints, Var& variables, ClauseList& clauses) {
  constraints.first_link = variables;
  for (const Clause literals : constraints.parities)
    encode_parity(Parity::of(literals), variables, clauses);
  constraints.first_counter = variables;
  const auto& [literals, least] = constraints.cardinalities;
  for (uint32_t i = 0; i < least.size(); ++i)
    encode_at_least(literals[i], least[i], variables, clauses);
}

std::optional<std::string> find_constraint_fault(const Constraints& constraints,
                                                 const LitMap<uint8_t>& is_true) {
  const auto count = [&](Clause literals, bool negated) {
    return static_cast<size_t>(
        std::ranges::count_if(literals, [&](Lit lit) { return is_true[lit.negated_if(negated)]; }));
  };
  for (uint32_t i = 0; i < constraints.parities.size(); ++i) {
    const Clause literals = constraints.parities[i];
    const size_t true_ones = count(literals, false);
    if (true_ones + count(literals, true) < literals.size())
      return fmt::format("XOR {} has a variable without a value", i + 1);
    if (true_ones % 2 == 0) return fmt::format("XOR {} has an even number of true literals", i + 1);
  }
  const auto& [literals, least] = constraints.cardinalities;
  for (uint32_t i = 0; i < least.size(); ++i) {
    if (count(literals[i], false) < least[i])
      return fmt::format("cardinality constraint {} does not hold", i + 1);
  }
  return std::nullopt;
}

std::optional<std::string> find_constraint_fault(const Constraints& constraints,
                                                 const Assignment& values) {
  if (constraints.empty()) return std::nullopt;
  LitMap<uint8_t> is_true(static_cast<Var>(values.size()));
  for (Var var = 0; var < values.size(); ++var) is_true[Lit(var, values[var] != 0)] = 1;
  return find_constraint_fault(constraints, is_true);
}

}  // namespace posse
