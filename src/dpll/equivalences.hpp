#pragma once

#include <optional>

#include "cnf/occurrences.hpp"

namespace posse {

/// For each variable, the literal that stands for its positive literal: the one with the least
/// variable in its strongly connected component. Nothing if a literal is equivalent to its
/// opposite. `graph` must hold the contrapositive of each of its edges.
std::optional<std::vector<Lit>> equivalence_classes(Var variables, const Implications& graph);

}  // namespace posse
