#include "searches/structure/brute/forcing.hpp"

#include <algorithm>
#include <bit>

namespace posse::brute {

bool ForcingTest::forces(Var var, const Sides& sides) {
  constexpr int kMostBranches = 200;
  if (sides[0].empty() || sides[1].empty()) return false;
  if (is_and(Lit(var, false), sides) || is_and(Lit(var, true), sides)) return true;
  rests_.clear();
  for (const auto side : sides) {
    for (const uint32_t i : side) add_rest(formula_[i], var);
  }
  for (const Var other : support_) columns_[other] = 0;
  support_.clear();
  branches_left_ = kMostBranches;
  return refutes({});
}

/// Such a gate may be too wide for the columns.
bool ForcingTest::is_and(Lit output, const Sides& sides) {
  const auto mark = [&](uint8_t value) {
    for (const uint32_t i : sides[output.positive() ? 0 : 1]) {
      const Clause clause = formula_[i];
      if (clause.size() == 2) binary_[clause[0] == ~output ? clause[1] : clause[0]] = value;
    }
  };
  mark(1);
  const bool found = std::ranges::any_of(sides[output.positive() ? 1 : 0], [&](uint32_t i) {
    return std::ranges::all_of(formula_[i],
                               [&](Lit lit) { return lit == output || binary_[~lit] != 0; });
  });
  mark(0);
  meter_.spend(10 * (sides[0].size() + sides[1].size()));
  return found;
}

/// A clause whose variables find no more columns is left out.
void ForcingTest::add_rest(Clause clause, Var var) {
  constexpr size_t kColumns = 64;
  Bits rest;
  meter_.spend(5 * std::min(clause.size(), kColumns));
  for (const Lit lit : clause) {
    if (lit.var() == var) continue;
    uint8_t& column = columns_[lit.var()];
    if (column == 0) {
      if (support_.size() == kColumns) return;
      support_.push_back(lit.var());
      column = static_cast<uint8_t>(support_.size());
    }
    (lit.positive() ? rest.positive : rest.negative) |= uint64_t{1} << (column - 1);
  }
  rests_.push_back(rest);
}

/// Branches on a shortest open clause, which also propagates the units.
bool ForcingTest::refutes(Bits holding) {
  meter_.spend(10 + 3 * rests_.size());
  const uint64_t open = ~(holding.positive | holding.negative);
  int shortest = INT32_MAX;
  Bits chosen;
  for (const Bits rest : rests_) {
    if (((rest.positive & holding.positive) | (rest.negative & holding.negative)) != 0) continue;
    const int length = std::popcount((rest.positive | rest.negative) & open);
    if (length == 0) return true;
    if (length < shortest) chosen = rest;
    shortest = std::min(shortest, length);
  }
  if (shortest == INT32_MAX || --branches_left_ < 0) return false;
  const uint64_t bit = uint64_t{1} << std::countr_zero((chosen.positive | chosen.negative) & open);
  Bits meeting{holding.positive | bit, holding.negative};
  Bits other{holding.positive, holding.negative | bit};
  if ((chosen.positive & bit) == 0) std::swap(meeting, other);
  return refutes(meeting) && (shortest == 1 || refutes(other));
}

}  // namespace posse::brute
