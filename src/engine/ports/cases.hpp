// Engines that all go through the same list of cases tell each other which they have refuted.
// Nobody owns a case, so news that is late or lost only costs time.
#pragma once

#include "cnf/literal.hpp"

namespace posse {

/// Cubes under which the formula has no model. In case c, the i-th variable has the value of bit i.
struct RefutedCases {
  /// News about other variables than the first is dropped.
  void take_in(const RefutedCases& other) {
    if (other.cases.empty()) return;
    if (cases.empty()) variables = other.variables;
    if (variables != other.variables) return;
    cases.insert(cases.end(), other.cases.begin(), other.cases.end());
  }

  std::vector<Var> variables;
  std::vector<uint16_t> cases;
};

/// Each end is emptied by its reader.
struct CasePorts {
  /// To the engine: those of all engines.
  RefutedCases heard;
  /// From the engine.
  RefutedCases found;
};

}  // namespace posse
