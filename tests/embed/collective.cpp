// A caller of the installed library on four ranks. It prints one line for each broken promise.

#include <csignal>
#include <iostream>
#include <posse/incremental.hpp>
#include <posse/mpi.hpp>

namespace {

void expect(bool holds, const char* promise) {
  if (!holds) std::cout << "broken: " << promise << '\n';
}

template <class Error>
bool throws(MPI_Comm ranks, const posse::Cnf& cnf, const posse::SolveOptions& options) {
  try {
    posse::solve(ranks, cnf, options);
  } catch (const Error&) {
    return true;
  }
  return false;
}

/// It leaves proof-0 or proof-1, of the clauses (1 2), (1 -2), (-1 2) and (-1 -2).
void use_files(MPI_Comm pair, int rank, int half, const posse::Cnf& endless) {
  posse::Cnf cnf;
  for (const int first : {1, -1}) {
    for (const int second : {2, -2}) cnf.add_clause({first, second});
  }
  posse::RunOptions options;
  options.portfolio = "cdcl";
  options.proof_path = "proof-" + std::to_string(half);
  const posse::RunReport proved = posse::run(pair, cnf, options);
  expect(proved.status == posse::Status::Unsatisfiable, "all get the answer of a proved run");
  expect(proved.proof_written == (rank == 0), "rank 0 writes the proof");
  expect(proved.statistics.engines.size() == (rank == 0 ? 2U : 0U), "rank 0 has all statistics");

  options.proof_path.clear();
  options.checkpoint_path = "state-" + std::to_string(half);
  options.time_limit = 0.2;
  posse::run(pair, endless, options);
  expect(posse::run(pair, endless, options).resumed == (rank == 0), "a run resumes");
}

void use_series(MPI_Comm pair, int rank, const posse::Cnf& endless) {
  posse::SolveOptions options;
  options.portfolio = "walksat,satz";  // so that every query goes to both ranks
  for (const posse::SolveOptions& chosen : {posse::SolveOptions(), options}) {
    posse::Solver solver(pair, chosen);
    if (rank == 0) solver.add_clause({1, 2});
    solver.solve({rank == 0 ? -1 : 1});
    expect(solver.model() == std::vector{-1, 2}, "all get the model under rank 0's assumptions");
    solver.add_clause({-2});
    solver.solve({-1});
    expect(solver.failed() == std::vector{-1}, "all get the failed assumptions");
    try {
      solver.solve({rank});
      expect(false, "a bad assumption on rank 0 is thrown on all");
    } catch (const posse::UserError&) {
      expect(solver.solve() == posse::Status::Satisfiable, "the solver goes on after that");
    }
  }
  {
    posse::Solver solver(pair);
    solver.add(endless);
    if (rank == 1) solver.interrupt();
    expect(solver.solve() == posse::Status::Unknown, "any rank can interrupt");
  }
  if (rank == 1) return posse::Solver::serve(pair);
  options.portfolio = "gsat:max-tries=1,satz";
  posse::Solver leader = posse::Solver::lead(pair, options);
  for (const int first : {1, -1}) {
    for (const int second : {2, -2}) leader.add_clause({first, second, 3});
  }
  expect(leader.solve({-3}) == posse::Status::Unsatisfiable, "a serving rank searches");
}

void use(MPI_Comm pair, int half, const posse::Cnf& endless) {
  int rank = 0;
  MPI_Comm_rank(pair, &rank);
  // A receive that would match any message of Posse's, if it came over this communicator.
  int received = 0;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Irecv(&received, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, pair, &request);

  const int literal = half == 0 ? 2 : -2;
  posse::Cnf cnf;
  if (rank == 0) {
    cnf.add_clause({literal});
    cnf.add_clause({-literal, 1});
  }
  for (int call = 0; call < 20; ++call) {
    expect(posse::solve(pair, cnf).model == std::vector{1, literal}, "all get rank 0's model");
  }
  posse::SolveOptions options;
  options.cancelled = [&] { return rank == 1; };
  expect(posse::solve(pair, endless, options).reason == "cancelled", "any rank can cancel");
  options.cancelled = [&] { return rank == 1 ? throw std::runtime_error("stop") : false; };
  expect(throws<std::runtime_error>(pair, endless, options), "a callback's exception reaches all");
  options = {};
  options.portfolio = "nonsense";
  expect(throws<posse::UserError>(pair, cnf, options), "a bad option is thrown on all");

  use_files(pair, rank, half, endless);
  use_series(pair, rank, endless);

  const int sent = 7;
  MPI_Send(&sent, 1, MPI_INT, 1 - rank, 0, pair);
  MPI_Wait(&request, MPI_STATUS_IGNORE);
  expect(received == sent, "the caller's messages are its own");
}

}  // namespace

int main(int argc, char** argv) {
  try {
    expect(throws<posse::UserError>(MPI_COMM_WORLD, {}, {}), "it does not start MPI");
    MPI_Init(&argc, &argv);
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm pair = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &pair);
    use(pair, rank % 2, posse::Cnf::read(argv[1]));
    for (const int number : {SIGINT, SIGTERM, SIGUSR1})
      expect(std::signal(number, SIG_DFL) == SIG_DFL, "it installs no handler");
    MPI_Comm_free(&pair);
    MPI_Finalize();
    std::cout << "done\n";
  } catch (const std::exception& error) {
    expect(false, error.what());
  }
}
