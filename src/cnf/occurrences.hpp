#pragma once

#include "cnf/formula.hpp"
#include "cnf/grouped.hpp"

namespace posse {

template <class Item>
using LitLists = Grouped<Item, Lit>;

/// For each literal, the indices of the clauses that hold it, ascending.
using Occurrences = LitLists<uint32_t>;

inline Occurrences occurrences_of(const Formula& formula, size_t min_length = 0) {
  return {formula.variables(), [&](const auto& add) {
            for (uint32_t i = 0; i < formula.size(); ++i) {
              if (formula[i].size() < min_length) continue;
              for (const Lit lit : formula[i]) add(lit, i);
            }
          }};
}

/// For each literal, the literals that it implies.
using Implications = LitLists<Lit>;

/// The implications that the binary clauses among `clauses` state.
template <class Clauses>
Implications implications_of(Var variables, const Clauses& clauses) {
  return {variables, [&](const auto& add) {
            for (const Clause clause : clauses) {
              if (clause.size() != 2) continue;
              add(~clause[0], clause[1]);
              add(~clause[1], clause[0]);
            }
          }};
}

}  // namespace posse
