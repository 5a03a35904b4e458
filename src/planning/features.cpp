#include "planning/features.hpp"

namespace posse {

Features::Features(const Formula& formula)
    : clauses(formula.size()),
      literals(formula.literals().size()),
      uniform_width(formula.uniform_width()) {
  if (literals == 0) return;
  LitMap<uint32_t> count(formula.variables());
  for (const Lit lit : formula.literals()) ++count[lit];
  uint64_t squares = 0;
  for (Var var = 0; var < formula.variables(); ++var) {
    const uint64_t positive = count[Lit(var, true)];
    const uint64_t negative = count[Lit(var, false)];
    variables += positive + negative > 0 ? 1 : 0;
    squares += positive * positive + negative * negative;
  }
  uint64_t binaries = 0;
  for (const Clause clause : formula) binaries += clause.size() == 2 ? 1 : 0;
  binary_share = static_cast<double>(binaries) / static_cast<double>(clauses);
  const double mean = static_cast<double>(literals) / static_cast<double>(2 * variables);
  dispersion = static_cast<double>(squares) / static_cast<double>(literals) - mean;
}

bool Features::looks_random() const {
  return uniform_width >= 3 && dispersion > 0.5 && dispersion < 1.6;
}

bool Features::is_conflict_graph() const { return binary_share > 0.97 && clauses > 15 * variables; }

}  // namespace posse
