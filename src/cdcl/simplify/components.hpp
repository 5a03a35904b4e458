#pragma once

#include "cdcl/state/database.hpp"

namespace posse::cdcl {

/// For each variable, the literal that stands for the strongly connected component of its positive
/// literal among the binary clauses: a frozen one if there is one. If a component holds a literal
/// and its negation, it refutes the formula.
std::vector<Lit> representatives(Database& db);

}  // namespace posse::cdcl
