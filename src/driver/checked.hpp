// The last guard against a false model: every verdict passes here before a client sees it.
#pragma once

#include <functional>

#include "cnf/constraints.hpp"
#include "exchange/messages.hpp"

namespace posse {

/// `verdict`, or a failure if its model breaks a constraint or does not pass `satisfies_clauses`.
/// That test must also refuse a model that lacks variables.
Verdict checked(Verdict verdict, const Constraints& constraints,
                const std::function<bool(const Assignment&)>& satisfies_clauses);

/// The same, against the clauses of `formula`.
Verdict checked(Verdict verdict, const Formula& formula, const Constraints& constraints = {});

}  // namespace posse
