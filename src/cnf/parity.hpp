#pragma once

#include "cnf/clause_list.hpp"

namespace posse {

/// An odd number of `vars`, which ascend, are true; or an even one.
struct Parity {
  /// What it means that an odd number of `literals` are true. A variable may be among them twice.
  static Parity of(Clause literals);

  std::vector<Var> vars;
  bool odd = false;

  /// Becomes the sum of both.
  void add(const Parity& other);
  bool operator==(const Parity&) const = default;
};

constexpr size_t kLongestUncutParity = 5;

/// Adds clauses for `parity`. A long one is cut into pieces joined by new variables, which are
/// numbered from `variables` on; that count is raised. Each piece but the last defines its highest
/// variable, and comes before the piece that uses it.
void encode_parity(Parity parity, Var& variables, ClauseList& clauses);

}  // namespace posse
