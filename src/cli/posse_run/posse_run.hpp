// The program's part of launch/posse-run, which calls it as
//
//   posse --launch PROGRAM [-n N] ARGUMENTS...
//
// PROGRAM is what the ranks run: this program, or a wrapper around it. The process that launches
// them never starts MPI.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace posse {

/// If `words` are such a call, runs the ranks and returns the exit code. If one process is enough,
/// it sets POSSE_ALONE, leaves PROGRAM and its ARGUMENTS in `words`, and returns nothing.
std::optional<int> posse_run(std::vector<std::string>& words);

}  // namespace posse
