// Reads a formula as a circuit, without knowing any kind of gate.
//
// In an order of the variables, a clause *belongs* to its last one. A *gate* has a literal that is
// made true just if one of its own clauses forces that. This loses no verdict in two cases:
// - Its own clauses force the variable one way or the other, whatever the earlier ones are.
// - No later variable's clause holds that literal, as in Plaisted and Greenbaum's encoding.
// All other variables are *inputs*. If their values extend to a model, these rules give one.
#pragma once

#include <optional>

#include "base/random.hpp"
#include "cnf/occurrences.hpp"
#include "engine/meter.hpp"

namespace posse::brute {

struct Ordering {
  enum class Role : uint8_t { Input, Forced, OneSided };
  struct Place {
    /// Either sign will do, unless the gate is one-sided.
    Lit lit;
    Role role;
  };

  /// All variables.
  std::vector<Place> order;
  std::vector<Var> inputs;
};

/// An order with few inputs, unless it finds none with at most `most_inputs`. Each clause has two
/// literals or more. `likely_gates`, by variable, are the last to be tried as inputs.
std::optional<Ordering> find_ordering(const Formula& formula,
                                      const std::vector<uint8_t>& likely_gates, size_t most_inputs,
                                      Random& random, Meter& meter);

/// By variable, the indices of the clauses that belong to it.
Grouped<uint32_t> own_clauses(const Formula& formula, const Ordering& ordering);

}  // namespace posse::brute
