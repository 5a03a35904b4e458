// Direct encodings of constraints as clauses.
#pragma once

#include <bit>

#include "cnf/clause_list.hpp"

namespace posse {

/// The 2^(n-1) clauses which say that an odd number of `vars` are true, or an even one.
inline void add_parity(ClauseList& clauses, std::span<const Var> vars, bool odd) {
  for (uint32_t forbidden = 0; forbidden < 1U << vars.size(); ++forbidden) {
    if ((std::popcount(forbidden) % 2 == 1) == odd) continue;
    for (size_t i = 0; i < vars.size(); ++i)
      clauses.literals.emplace_back(vars[i], (forbidden >> i & 1) == 0);
    clauses.close();
  }
}

inline void add_at_most_one(ClauseList& clauses, std::span<const Lit> lits) {
  for (size_t i = 0; i < lits.size(); ++i) {
    for (size_t j = 0; j < i; ++j) clauses.add({~lits[j], ~lits[i]});
  }
}

}  // namespace posse
