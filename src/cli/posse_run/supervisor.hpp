// Runs the launcher so that the ranks together behave like one `posse`.
//
// A launcher answers SIGINT, SIGTERM and SIGHUP by killing the ranks, but passes SIGUSR1 on. So it
// runs in a session of its own, out of the terminal's reach, and gets SIGUSR1 instead. It also
// takes the exit codes 10 and 20 for a crash. So the ranks exit with 0: see `Launch::hand_over`.
#pragma once

#include "cli/posse_run/launcher.hpp"
#include "posse/error.hpp"

namespace posse {

/// The launcher has failed, or has ended without an exit code from rank 0.
struct LostRanks : UserError {
  using UserError::UserError;
};

/// Starts `words` on all ranks, and returns the exit code of rank 0. Unless the run `leaves_files`,
/// it is stopped once nobody reads its output. What the system refuses is a std::system_error.
int supervise(const Launcher& launcher, const std::vector<std::string>& words, bool leaves_files);

}  // namespace posse
