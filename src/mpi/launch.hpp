#pragma once

// The program's side of a launcher. The library leaves all this to its caller.

#include "mpi/world.hpp"

namespace posse {

/// Whether `mpirun` or `srun` started this process.
bool started_by_launcher();

/// Whether the exit code goes to a launcher, which takes 10 and 20 for a crash. Under posse-run it
/// does not: see `Launch::hand_over`.
bool launcher_judges_exit_code();

/// Throws a UserError if Slurm started several tasks that MPI did not join into one world. Only
/// the first task explains; the others throw an empty message.
void check_launch(uint32_t ranks);

/// All ranks that the launcher started. MPI runs for as long as this exists, and only under a
/// launcher: alone, starting it would take longer than most small formulas do.
class Launch {
 public:
  Launch();
  ~Launch();

  World& world() { return *world_; }
  /// The code to exit with after an orderly end. Under posse-run that is 0, so that the launcher
  /// neither complains nor kills ranks, and rank 0 sends the true `code` in a line on standard
  /// error, which reaches posse-run from any host.
  int hand_over(int code) const;
  /// Ends all ranks with `code`, if there are others. After a fault they may be waiting for this
  /// one, so that MPI cannot be finalized.
  void abort(int code) const;

 private:
  struct Environment;
  std::unique_ptr<Environment> environment_;
  std::unique_ptr<World> world_;
};

}  // namespace posse
