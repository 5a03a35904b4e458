// For libposse-ipasir-mpi. A launcher starts the program on every rank. At its first ipasir_init,
// all copies but that of rank 0 leave the program, and serve that one's solvers until it exits.
#include <unistd.h>

#include <atomic>
#include <cstdio>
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
  /// Null if there are no others. A forked child has a copy, which it must not touch.
  std::unique_ptr<Launch> launch;
  std::atomic<pid_t> owner = 0;
  /// The solver that has them. Any further one runs on rank 0 alone.
  std::atomic<Solver*> holder = nullptr;
  /// Whether a call that talks to them is under way.
  std::atomic<bool> busy = false;
  /// The program's code, if it exits at a moment when they cannot be told.
  std::optional<int> abrupt_exit;
};

Ranks& ranks() {
  static auto* const ranks = new Ranks();  // it must outlive the program's own static solvers
  return *ranks;
}

bool owns_ranks() { return ranks().owner == getpid(); }

bool on_main_thread() {
  int is_main = 0;
  MPI_Is_thread_main(&is_main);
  return is_main != 0;
}

class Busy {
 public:
  Busy() { ranks().busy = true; }
  Busy(const Busy&) = delete;
  Busy& operator=(const Busy&) = delete;
  ~Busy() { ranks().busy = false; }
};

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

void release_ranks(int code, void* /*unused*/) {
  Ranks& all = ranks();
  if (!owns_ranks()) return;
  if (all.busy || !on_main_thread()) {
    // A callback, a signal handler or another thread has called exit. The search that the ranks
    // wait for will never go on.
    all.busy = true;
    all.abrupt_exit = code;
    return;
  }
  all.owner = 0;
  // Many programs never release their solver, and some do so later, so its shell stays.
  if (Solver* const holder = all.holder.exchange(nullptr)) const Solver ended = std::move(*holder);
  agree_on(kExit);
  all.launch.reset();
}

/// This runs after all of the program's own exit handlers, and while MPI's libraries are whole.
[[gnu::destructor]] void abort_ranks() {
  const Ranks& all = ranks();
  if (!owns_ranks() || !all.abrupt_exit) return;
  std::fflush(nullptr);
  all.launch->abort(*all.abrupt_exit);
}

void start() {
  int started = 0;
  MPI_Initialized(&started);
  // A program that uses MPI itself has its own plans for its ranks.
  if (started != 0 || !started_by_launcher()) return;
  auto launch = std::make_unique<Launch>(words_of("/proc/self"), true);
  if (launch->is_alone()) return;
  ranks().launch = std::move(launch);
  if (ranks().launch->world().transport().rank() != 0) serve_until_exit();
  ranks().owner = getpid();
  on_exit(release_ranks, nullptr);
}

}  // namespace

void take_ranks() {
  static std::once_flag once;
  std::call_once(once, start);
}

Solver* open_solver(const SolveOptions& options) {
  Ranks& all = ranks();
  if (!owns_ranks() || !on_main_thread() || all.holder != nullptr || all.busy)
    return new Solver(options);
  const Busy busy;
  agree_on(kServe);
  return all.holder = new Solver(Solver::lead(MPI_COMM_WORLD, options));
}

Status solve_with(Solver& solver, std::span<const int> assumptions) {
  if (&solver != ranks().holder) return solver.solve(assumptions);
  if (!owns_ranks())
    throw UserError(
        "this solver has the ranks, and a forked child cannot use them; make a new one");
  const Busy busy;
  return solver.solve(assumptions);
}

void close_solver(Solver* solver) {
  Ranks& all = ranks();
  if (solver != all.holder) {
    delete solver;
    return;
  }
  // In a forked child, or on the way out of a search, the ranks cannot be told.
  if (!owns_ranks() || all.busy) return;
  const Busy busy;
  delete all.holder.exchange(nullptr);
}

}  // namespace posse::ipasir
