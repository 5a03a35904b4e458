// How many pigeons fit in six holes? All ranks answer each question together.

#include <iostream>
#include <posse/mpi.hpp>

int main(int argc, char** argv) {
  int level = 0;
  int rank = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);

  constexpr int kHoles = 6;
  posse::Cnf cnf;
  posse::SolveOptions options;
  options.time_limit = 60;
  int seated = 0;
  for (;; ++seated) {
    std::vector<int> somewhere;
    for (int hole = 1; hole <= kHoles; ++hole) {
      somewhere.push_back(kHoles * seated + hole);
      for (int other = 0; other < seated; ++other) {
        cnf.add_clause({-somewhere.back(), -(kHoles * other + hole)});
      }
    }
    cnf.add_clause(somewhere);
    if (posse::solve(MPI_COMM_WORLD, cnf, options).status != posse::Status::Satisfiable) break;
  }
  if (rank == 0) std::cout << seated << " pigeons fit\n";
  MPI_Finalize();
}
