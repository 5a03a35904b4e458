#pragma once

#include "base/options.hpp"
#include "base/random.hpp"
#include "cnf/formula.hpp"

namespace posse {

/// A row of `posse gen`.
struct FormulaFamily {
  std::string_view name;
  std::string_view summary;
  OptionTable options;
  /// Throws a UserError for parameters that no formula has.
  Formula (*make)(const Options&, Random&);
};

const std::vector<FormulaFamily>& formula_families();

}  // namespace posse
