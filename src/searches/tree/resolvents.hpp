#pragma once

#include "cnf/formula.hpp"
#include "engine/meter.hpp"
#include "proof/log.hpp"

namespace posse {

/// Satz's preprocessing: adds resolvents of at most three literals and drops the short clauses
/// that they subsume, up to ten times the original clause count and within a budget of work.
/// As in Satz, a resolvent with a binary parent is added only if it is shorter than a parent.
Formula with_short_resolvents(const Formula& formula, Meter& meter, ProofLog* proof = nullptr);

}  // namespace posse
