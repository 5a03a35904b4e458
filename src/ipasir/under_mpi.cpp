// For libposse-ipasir-mpi. A launcher starts the program on every rank. At its first IPASIR call,
// all copies but that of rank 0 leave the program, and serve that one's solvers until it exits.
#include <cstdlib>
#include <mutex>

#include "ipasir/ranks.hpp"
#include "mpi/barrier.hpp"
#include "mpi/launch.hpp"

namespace posse::ipasir {
namespace {

enum Order : int { kExit, kServe };

/// The interface has no object for all solvers of a process.
struct Ranks {
  std::mutex guard;
  /// Null if there are no others.
  std::unique_ptr<Launch> launch;
  /// The solver that has them. Any further one runs on rank 0 alone.
  Solver* holder = nullptr;
};

Ranks& ranks() {
  static auto* const ranks = new Ranks();  // it must outlive the program's own static solvers
  return *ranks;
}

int agree_on(int order) {
  sleep_until_all_arrive(MPI_COMM_WORLD);
  MPI_Bcast(&order, 1, MPI_INT, 0, MPI_COMM_WORLD);
  return order;
}

[[noreturn]] void serve_until_exit() {
  while (agree_on(kExit) == kServe) {
    try {
      Solver::serve(MPI_COMM_WORLD);
    } catch (const UserError&) {
      // Rank 0 has the same error, and reports it.
    }
  }
  ranks().launch.reset();
  std::_Exit(0);
}

/// Many programs never release their solver.
void release_ranks() {
  Ranks& all = ranks();
  if (all.holder != nullptr) *all.holder = Solver();
  all.holder = nullptr;
  agree_on(kExit);
  all.launch.reset();
}

void start() {
  int started = 0;
  MPI_Initialized(&started);
  // A program that uses MPI itself has its own plans for its ranks.
  if (started != 0 || !started_by_launcher()) return;
  ranks().launch = std::make_unique<Launch>();
  if (ranks().launch->world().transport().rank() != 0) serve_until_exit();
  std::atexit(release_ranks);
}

}  // namespace

void take_ranks() {
  static std::once_flag once;
  std::call_once(once, start);
}

Solver* open_solver(const SolveOptions& options) {
  Ranks& all = ranks();
  const std::scoped_lock lock(all.guard);
  int is_main = 0;
  if (all.launch) MPI_Is_thread_main(&is_main);
  if (is_main == 0 || all.holder != nullptr) return new Solver(options);
  agree_on(kServe);
  return all.holder = new Solver(Solver::lead(MPI_COMM_WORLD, options));
}

void close_solver(Solver* solver) {
  const std::scoped_lock lock(ranks().guard);
  if (solver == ranks().holder) ranks().holder = nullptr;
  delete solver;
}

}  // namespace posse::ipasir
