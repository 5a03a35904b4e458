#pragma once

#include "cnf/literal.hpp"

namespace posse {

/// The variables that the models of a list give. A header may declare millions that no clause uses,
/// and no list is long enough to vary more than 64 of them. So the rest are not stored.
struct Columns {
  /// The first variable that may follow those that are stored.
  Var first_constant() const { return stored.empty() ? 0 : stored.back() + 1; }
  size_t size() const { return stored.size() + constants; }

  /// Ascending. Bit i of a packed model is the value of `stored[i]`.
  std::vector<Var> stored = {};
  /// So many consecutive variables follow, with the same values in every model.
  Var constants = 0;
  /// Those of them that are true, ascending.
  std::vector<Var> true_constants = {};
};

}  // namespace posse
