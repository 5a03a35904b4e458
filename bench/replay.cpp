// posse_replay: puts the queries of an iCNF file to a solver through the IPASIR interface, reads
// each model, and prints the answers' counts and the time. Under mpirun, --collective uses
// posse::Solver on all ranks instead.

#include <dlfcn.h>
#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "base/clock.hpp"
#include "cnf/dimacs.hpp"
#include "posse/incremental.hpp"
#include "searches/external/ipasir_library.hpp"

namespace posse {
namespace {

/// One character for each query.
using Answers = std::string;

Answers through_ipasir(const Input& input, const std::string& path, bool afresh) {
  const IpasirLibrary library(path);
  const auto assume = reinterpret_cast<void (*)(void*, int32_t)>(
      dlsym(dlopen(path.c_str(), RTLD_NOW), "ipasir_assume"));
  if (assume == nullptr) throw UserError(path + " lacks ipasir_assume");
  Answers answers;
  void* solver = library.init();
  uint32_t added = 0;
  for (const InputQuery& query : input.queries) {
    if (afresh) {
      library.release(std::exchange(solver, library.init()));
      added = 0;
    }
    for (; added < query.clauses; ++added) {
      for (const Lit lit : input.formula[added]) library.add(solver, lit.dimacs());
      library.add(solver, 0);
    }
    for (const Lit lit : query.assumptions) {
      // A solver that is used once does better with units.
      (afresh ? library.add : assume)(solver, lit.dimacs());
      if (afresh) library.add(solver, 0);
    }
    answers += library.solve(solver) == 10 ? 's' : 'u';
    if (answers.back() == 's') library.val(solver, 1);
  }
  library.release(solver);
  return answers;
}

std::vector<int> numbers_in(Clause literals) {
  std::vector<int> numbers;
  for (const Lit lit : literals) numbers.push_back(lit.dimacs());
  return numbers;
}

Answers on_all_ranks(const Input& input) {
  Answers answers;
  Solver solver(MPI_COMM_WORLD);
  uint32_t added = 0;
  for (const InputQuery& query : input.queries) {
    for (; added < query.clauses; ++added) solver.add_clause(numbers_in(input.formula[added]));
    answers += solver.solve(numbers_in(query.assumptions)) == Status::Satisfiable ? 's' : 'u';
  }
  return answers;
}

int replay(int argc, char** argv) {
  CLI::App app("Times a series of queries", "posse_replay");
  std::string path;
  std::string library;
  bool afresh = false;
  bool collective = false;
  app.add_option("FILE", path, "p inccnf")->required();
  app.add_option("--library", library, "the path of a shared library with the IPASIR interface");
  app.add_flag("--afresh", afresh, "a new solver for each query");
  app.add_flag("--collective", collective, "posse::Solver on all ranks");
  CLI11_PARSE(app, argc, argv);

  const Input input = read_dimacs_file(path);
  int rank = 0;
  if (collective) {
    MPI_Init(nullptr, nullptr);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  }
  const double began = wall_seconds();
  const Answers answers = collective ? on_all_ranks(input) : through_ipasir(input, library, afresh);
  if (rank == 0) {
    fmt::print("satisfiable={} unsatisfiable={} digest={:x} seconds={:.4f}\n",
               std::ranges::count(answers, 's'), std::ranges::count(answers, 'u'),
               std::hash<Answers>()(answers), wall_seconds() - began);
  }
  if (collective) MPI_Finalize();
  return 0;
}

}  // namespace
}  // namespace posse

int main(int argc, char** argv) {
  try {
    return posse::replay(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "posse_replay: error: %s\n", error.what());
    return 1;
  }
}
