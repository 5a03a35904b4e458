#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace posse {

struct Launcher {
  /// The program of the ranks is to follow.
  std::vector<std::string> command;
  bool is_mpirun = false;
  /// Whether a folder of this host can serve all its ranks.
  bool on_one_host = false;
};

/// In a task of another launcher, this run has nothing to do with the other tasks. So this drops
/// from the environment what that launcher has told its task. What the user has told MPI stays.
void leave_outer_task();

/// srun in a Slurm job if it can join the ranks, and else mpirun, unless POSSE_LAUNCHER names one.
/// Puts its settings into the environment. Throws a UserError if it is not there.
Launcher choose_launcher(uint32_t ranks);

}  // namespace posse
