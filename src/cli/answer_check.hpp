// The part of `posse check` that holds a solver's output against its input: one model, a list of
// them, or the answers to a series.
#pragma once

#include "cli/commands.hpp"

namespace posse {

/// Returns a comment on what has been verified, or nothing if the output claims UNSAT and the
/// command has a proof for that. Throws a UserError unless every claim holds.
std::optional<std::string> check_answers(const CheckCommand& command, const Input& input);

}  // namespace posse
