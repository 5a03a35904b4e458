#pragma once

#include <CLI/CLI.hpp>

#include "cli/commands.hpp"

namespace posse {

/// The arguments and options of solving, which is what `posse` does without a subcommand.
void add_solve(CLI::App& app, SolveCommand& command);

}  // namespace posse
