#include "searches/local/starts.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "cnf/occurrences.hpp"
#include "engine/kind.hpp"

namespace posse {
namespace {

Assignment random_start(const Formula& formula, uint64_t /*try_index*/, Random& random) {
  return random_assignment(formula.variables(), random);
}

Assignment fixed_start(const Formula& formula, uint64_t /*try_index*/, Random& /*random*/) {
  Assignment all_false(formula.variables());
  return all_false;
}

Assignment numerical_start(const Formula& formula, uint64_t try_index, Random& /*random*/) {
  Assignment values(formula.variables());
  for (Var var = 0; var < values.size() && var < 64; ++var) values[var] = (try_index >> var) & 1;
  return values;
}

Assignment variable_start(const Formula& formula, uint64_t try_index, Random& /*random*/) {
  return vstart(formula.variables(), try_index);
}

std::vector<Var> random_order(Var variables, Random& random) {
  std::vector<Var> order(variables);
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  return order;
}

/// OSAT's: in random order, each variable takes the value that satisfies the most open clauses.
Assignment opportunistic_start(const Formula& formula, uint64_t /*try_index*/, Random& random) {
  const Occurrences occurrences = occurrences_of(formula);
  std::vector<uint8_t> satisfied(formula.size());
  const auto gain = [&](Lit lit) {
    return std::ranges::count_if(occurrences[lit], [&](uint32_t i) { return !satisfied[i]; });
  };
  Assignment values(formula.variables());
  for (const Var var : random_order(formula.variables(), random)) {
    const auto lead = gain(Lit(var, true)) - gain(Lit(var, false));
    const Lit lit(var, lead == 0 ? random.coin() : lead > 0);
    make_true(values, lit);
    for (const uint32_t i : occurrences[lit]) satisfied[i] = 1;
  }
  return values;
}

/// SUN's: a variable is true with the share of its occurrences that are positive.
Assignment unbalanced_start(const Formula& formula, uint64_t /*try_index*/, Random& random) {
  LitMap<uint64_t> count(formula.variables());
  for (const Lit lit : formula.literals()) ++count[lit];
  Assignment values(formula.variables());
  for (Var var = 0; var < values.size(); ++var) {
    const uint64_t positive = count[Lit(var, true)];
    values[var] = random.below(positive + count[Lit(var, false)]) < positive;
  }
  return values;
}

/// Selman and Kautz's: random values, each followed by unit propagation that ignores conflicts.
Assignment propagated_start(const Formula& formula, uint64_t /*try_index*/, Random& random) {
  const Occurrences occurrences = occurrences_of(formula);
  std::vector<uint32_t> false_count(formula.size());
  std::vector<uint8_t> assigned(formula.variables());
  Assignment values(formula.variables());
  std::vector<Lit> pending;
  const auto assign = [&](Lit lit) {
    if (std::exchange(assigned[lit.var()], 1)) return;
    make_true(values, lit);
    pending.push_back(lit);
  };
  for (const Var var : random_order(formula.variables(), random)) {
    assign(Lit(var, random.coin()));
    while (!pending.empty()) {
      const Lit lit = pending.back();
      pending.pop_back();
      for (const uint32_t i : occurrences[~lit]) {
        if (++false_count[i] + 1 == formula[i].size()) std::ranges::for_each(formula[i], assign);
      }
    }
  }
  return values;
}

struct NamedStart {
  std::string_view name;
  Start start;
};

constexpr std::array<NamedStart, 7> kStarts{{
    {"random", random_start},
    {"fixed", fixed_start},
    {"opportunistic", opportunistic_start},
    {"numerical", numerical_start},
    {"variable", variable_start},
    {"unbalanced", unbalanced_start},
    {"propagated", propagated_start},
}};

}  // namespace

std::vector<std::string_view> start_names() { return names_of(kStarts); }

Start start_named(std::string_view name) { return row_named(kStarts, name).start; }

Assignment vstart(Var variables, uint64_t try_index) {
  // vstart(M, p) = vstart(M - 1, p + p / 2^(2^(M-1))) ++ vstart(M - 1, p), followed for each
  // variable from the whole list down to its own place.
  Assignment values(variables);
  for (Var var = 0; var < variables; ++var) {
    uint64_t p = try_index;
    for (uint32_t half = std::min(std::bit_ceil(variables) / 2, 32U); half > 0; half /= 2) {
      if ((var & half) == 0) p += p >> half;
    }
    values[var] = p & 1;
  }
  return values;
}

}  // namespace posse
