#pragma once

// The program's side of a launcher. The library leaves all this to its caller.

#include "mpi/participation.hpp"
#include "mpi/world.hpp"

namespace posse {

/// Whether the exit code may reach a launcher, which takes 10 and 20 for a crash and then ends the
/// other tasks. Under posse-run it does not: see `Launch::hand_over`.
bool launcher_judges_exit_code();

/// Throws a UserError if Slurm started several tasks for one run, and MPI did not join them. Of
/// the tasks that share a standard error, one explains, and the others throw an empty message.
void check_launch(uint32_t ranks);

/// The ranks that this process runs with. MPI runs for as long as this exists, and only if there
/// may be several: starting it takes longer than most small formulas do.
class Launch {
 public:
  /// The arguments are those of `Participation::decide`. Nothing gets a process out of MPI's
  /// start-up. So if that waits too long for tasks that may never come, another thread says so,
  /// calls `start_anew` if there is one, and exits if that returns.
  Launch(const std::vector<std::string>& words, bool searches,
         const std::function<void()>& start_anew = {});
  ~Launch();

  World& world() { return *world_; }
  /// Whether this process does on its own what it was called for.
  bool is_alone() const { return kind_ == Participation::Kind::Alone; }
  /// Whether it has nothing to do, because another task carries out the same command.
  bool is_spare() const { return kind_ == Participation::Kind::Spare; }
  /// The code to exit with after an orderly end. Under posse-run that is 0, so that the launcher
  /// neither complains nor kills ranks, and rank 0 sends the true `code` in a line on standard
  /// error, which reaches posse-run from any host.
  int hand_over(int code) const;
  /// Ends all ranks with `code`, if there are others. After a fault they may be waiting for this
  /// one, so that MPI cannot be finalized.
  void abort(int code) const;

 private:
  void start_mpi();
  /// Ends MPI again unless all tasks agree with rank 0.
  void start_mpi_and_compare(const Invocation& own);

  struct Environment;
  Participation::Kind kind_;
  std::unique_ptr<Environment> environment_;
  std::unique_ptr<World> world_;
};

}  // namespace posse
