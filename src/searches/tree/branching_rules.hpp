// The branching rules of SUN's Davis-Putnam procedure (Mazure, Saïs and Grégoire).
#pragma once

#include "dpll/brancher.hpp"
#include "engine/context.hpp"

namespace posse {

/// The open clauses of a node. There is at least one, and each has two or more literals.
struct OpenClauses {
  ClauseList clauses;
  /// By clause: whether it has lost a literal.
  std::vector<uint8_t> shortened;
};

/// Gives a Branch, or a Model after putting values for the open variables in `context.model`.
using BranchingRule = std::function<Choice(const OpenClauses&, Context&)>;

/// The options that choose and tune a rule.
OptionTable branching_options();
BranchingRule branching_rule(const Options& options);

}  // namespace posse
