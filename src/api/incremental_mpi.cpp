// The ways to a posse::Solver on a communicator.
#include "api/solver_state.hpp"
#include "mpi/mpi_world.hpp"

namespace posse {

Solver::Solver(MPI_Comm communicator, const SolveOptions& options)
    : Solver(std::make_unique<State>(world_of(communicator), options, State::Others::Call)) {}

Solver Solver::lead(MPI_Comm communicator, const SolveOptions& options) {
  std::unique_ptr<World> world = world_of(communicator);
  if (world->transport().rank() != 0) throw UserError("only rank 0 can lead");
  return Solver(std::make_unique<State>(std::move(world), options, State::Others::Serve));
}

void Solver::serve(MPI_Comm communicator) {
  std::unique_ptr<World> world = world_of(communicator);
  if (world->transport().rank() == 0) throw UserError("rank 0 cannot serve");
  State(std::move(world), {}, State::Others::Serve).serve();
}

}  // namespace posse
