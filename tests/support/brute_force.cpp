#include "support/brute_force.hpp"

#include <algorithm>
#include <numeric>

#include "cnf/encode.hpp"
#include "generate/random_formulas.hpp"

namespace posse::testing {
namespace {

/// A clause as the sets of its positive and of its negative variables.
struct ClauseMasks {
  explicit ClauseMasks(Clause clause) {
    for (const Lit lit : clause) (lit.positive() ? positive : negative) |= 1U << lit.var();
  }
  bool is_falsified_by(uint32_t mask) const {
    return ((mask & positive) | (~mask & negative)) == 0;
  }

  uint32_t positive = 0;
  uint32_t negative = 0;
};

std::vector<Var> some_variables(Var variables, uint32_t count, Random& random) {
  std::vector<Var> all(variables);
  std::iota(all.begin(), all.end(), 0);
  random.shuffle(all);
  all.resize(std::min(count, variables));
  return all;
}

/// At most `most` of `vars` have `value`: each larger subset has one that does not.
void add_at_most(ClauseList& clauses, const std::vector<Var>& vars, bool value, int most) {
  for (uint32_t subset = 0; subset < 1U << vars.size(); ++subset) {
    if (std::popcount(subset) != most + 1) continue;
    for (size_t i = 0; i < vars.size(); ++i) {
      if (subset >> i & 1) clauses.literals.emplace_back(vars[i], !value);
    }
    clauses.close();
  }
}

ClauseList parities(Var n, Random& random) {
  ClauseList clauses;
  for (uint32_t i = n / 2 + random.below(n / 2 + 2); i > 0; --i) {
    add_parity(clauses, some_variables(n, 2 + random.below(4), random), random.coin());
  }
  return clauses;
}

/// Two partitions of the variables: one caps the true ones in each part, the other the false ones.
ClauseList counts(Var n, Random& random) {
  ClauseList clauses;
  for (const bool value : {true, false}) {
    std::vector<Var> rest = some_variables(n, n, random);
    while (!rest.empty()) {
      const size_t size = std::min<size_t>(rest.size(), 3 + random.below(3));
      add_at_most(clauses, {rest.end() - static_cast<ptrdiff_t>(size), rest.end()}, value,
                  1 + static_cast<int>(random.below(3)));
      rest.resize(rest.size() - size);
    }
  }
  return clauses;
}

/// The orbits of some random clauses under a permutation of the literals.
ClauseList orbits(Var n, Random& random) {
  const Var period = 2 + random.below(2);
  const bool negate = period == 2 && random.coin();
  const auto next = [&](Lit lit) {
    const Var block = lit.var() / period * period;
    if (block + period > n) return lit;
    return Lit(block + (lit.var() + 1) % period, lit.positive() != negate);
  };
  ClauseList clauses;
  for (const Clause first :
       random_ksat(3, n, (3 * n + random.below(3 * size_t{n})) / period, random)) {
    std::vector<Lit> clause(first.begin(), first.end());
    for (Var turn = 0; turn < period; ++turn) {
      clauses.add(clause);
      std::ranges::transform(clause, clause.begin(), next);
    }
  }
  return clauses;
}

/// Structure that is sometimes spoiled by a missing clause or diluted by random ones.
Formula disturbed(Var n, const ClauseList& structure, Random& random) {
  const uint32_t missing = random.below(3) == 0 ? random.below(structure.size()) : UINT32_MAX;
  ClauseList clauses;
  for (uint32_t i = 0; i < structure.size(); ++i) {
    if (i != missing) clauses.add(structure[i]);
  }
  if (random.below(3) == 0) clauses.add_all(random_ksat(3, n, random.below(n), random));
  return shuffled(Formula(n, std::move(clauses)), random);
}

}  // namespace

Models::Models(const Formula& formula) : masks_(size_t{1} << formula.variables()) {
  std::iota(masks_.begin(), masks_.end(), 0);
  for (const Clause clause : formula) {
    const ClauseMasks sets(clause);
    std::erase_if(masks_, [&](uint32_t mask) { return sets.is_falsified_by(mask); });
  }
}

bool Models::contains(std::span<const uint8_t> values) const {
  uint32_t mask = 0;
  for (size_t i = 0; i < values.size(); ++i) mask |= uint32_t{values[i]} << i;
  return std::ranges::binary_search(masks_, mask);
}

bool Models::imply(Clause clause) const {
  const ClauseMasks sets(clause);
  return std::ranges::none_of(masks_, [&](uint32_t mask) { return sets.is_falsified_by(mask); });
}

Formula small_formula(uint64_t seed, Var most_variables) {
  Random random(seed);
  const Var n = 5 + random.below(most_variables - 4);
  const auto mixed = [&](const std::vector<uint32_t>& lengths, double ratio) {
    const auto clauses = static_cast<uint64_t>(n * ratio * (0.6 + 0.8 * random.real()));
    return random_formula(lengths, n, clauses, Rejection::None, random);
  };
  switch (seed % 8) {
    case 0:
      return mixed({3}, 5);
    case 1:
      return mixed({1, 2, 2, 2, 3, 3, 3, 4}, 2);
    case 2:
      return mixed({2, 3, 4}, 3.5);
    case 3:
      return mixed({5}, 22);
    case 4:
      return mixed({4}, 10.5);
    case 5:
      return disturbed(n, parities(n, random), random);
    case 6:
      return disturbed(n, counts(n, random), random);
    default:
      return disturbed(n, orbits(n, random), random);
  }
}

std::vector<Lit> literals_of(const std::vector<int>& numbers) {
  std::vector<Lit> literals(numbers.size());
  std::ranges::transform(numbers, literals.begin(), Lit::from_dimacs);
  return literals;
}

Formula formula_of(const std::vector<std::vector<int>>& clauses) {
  ClauseList list;
  for (const auto& clause : clauses) list.add(literals_of(clause));
  return extended(Formula(), list);
}

std::vector<std::vector<int>> numbers_of(const Formula& formula) {
  std::vector<std::vector<int>> clauses;
  for (const Clause clause : formula) {
    auto& numbers = clauses.emplace_back();
    for (const Lit lit : clause) numbers.push_back(lit.dimacs());
  }
  return clauses;
}

}  // namespace posse::testing
