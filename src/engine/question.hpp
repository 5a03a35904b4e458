#pragma once

#include <algorithm>
#include <optional>

#include "cnf/assignment.hpp"

namespace posse {

/// What a run is asked, and told, besides its formula.
struct Question {
  /// Overwrites `values` with what is known of a good start.
  void steer(Assignment& values) const {
    std::copy_n(last_model.begin(), std::min(last_model.size(), values.size()), values.begin());
    for (const Lit lit : phases) {
      if (lit.var() < values.size()) make_true(values, lit);
    }
  }

  /// They are also unit clauses of the formula, so only a Resident needs to know them.
  std::vector<Lit> assumptions = {};
  /// The values that the user wants the searches to start from.
  std::vector<Lit> phases = {};
  /// Of an earlier query; empty if there is none.
  Assignment last_model = {};
  /// If it is set, all models that differ on these variables are wanted.
  std::optional<std::vector<Var>> projection = {};
};

/// For a run that has nothing but its formula.
inline const Question kPlainQuestion;

}  // namespace posse
