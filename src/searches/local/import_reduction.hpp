// What a local search gains from imported clauses. Adding them to its formula slows each flip and
// makes the landscape steeper, so it uses them only to get rid of variables.
#pragma once

#include "cnf/reduction.hpp"
#include "engine/short_imports.hpp"

namespace posse {

/// `formula` without the variables that the `imports` fix, by unit propagation, or make
/// equivalent to others, by cycles of binary clauses. Nothing if propagation refutes it.
std::optional<Reduction> reduce_by_imports(const Formula& formula, const ShortImports& imports,
                                           Meter& meter);

}  // namespace posse
