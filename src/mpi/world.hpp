#pragma once

#include <memory>

#include "portfolio/settings.hpp"
#include "portfolio/transport.hpp"

namespace posse {

/// The processes of this run.
class World {
 public:
  /// Finalizes MPI if it was started.
  virtual ~World() = default;

  virtual Transport& transport() = 0;
  /// Collective. Rank 0 passes the job and the others nothing; all get it back, if there is one.
  /// The other ranks sleep until then, however long the input takes to read.
  virtual std::optional<Job> share(std::optional<Job> job) = 0;
  /// On rank 0: tells the ranks that wait in `share`, if they still do, that there is no job.
  virtual void dismiss() = 0;
};

/// Whether `mpirun` or `srun` started this process.
bool started_by_launcher();

/// Throws a UserError if Slurm started several tasks that MPI did not join into one world. Only
/// the first task explains; the others throw an empty message.
void check_launch(uint32_t ranks);

/// Starts MPI only under a launcher: alone, that would take longer than most small formulas do.
std::unique_ptr<World> join_world();

}  // namespace posse
