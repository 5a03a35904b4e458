// posse_profile: runs the CDCL solver alone, and prints at even intervals of CPU time what it has
// done since the last row, and what it holds.

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "base/clock.hpp"
#include "base/memory.hpp"
#include "cdcl/solver.hpp"
#include "cnf/dimacs.hpp"
#include "planning/spec.hpp"

namespace posse {
namespace {

using cdcl::Statistics;

struct Unpaid final : cdcl::Callbacks {
  void spend(Ticks /*ticks*/) override {}
};

/// A technique's work, and the counters that add up to its yield.
struct Technique {
  const char* name;
  uint64_t Statistics::*steps;
  std::vector<uint64_t Statistics::*> yields;
};

std::vector<Technique> techniques() {
  using S = Statistics;
  return {{"vivify", &S::vivify_steps, {&S::vivified_clauses, &S::vivify_removed_clauses}},
          {"eliminate", &S::eliminate_steps, {&S::eliminated_variables}},
          {"subsume", &S::subsume_steps, {&S::subsumed_clauses, &S::strengthened_clauses}},
          {"substitute", &S::substitute_steps, {&S::substituted_variables}},
          {"congruence",
           &S::congruence_steps,
           {&S::congruent_ands, &S::congruent_xors, &S::congruent_ites}},
          {"circuit", &S::circuit_steps, {&S::circuit_merges}},
          {"sweep", &S::sweep_steps, {&S::sweep_units, &S::sweep_equivalences}},
          {"backbone", &S::backbone_steps, {&S::backbone_units}},
          {"factor", &S::factor_steps, {&S::added_variables}},
          {"walk", &S::walk_steps, {&S::walk_flips}}};
}

double ratio(uint64_t part, uint64_t whole) {
  return static_cast<double>(part) / static_cast<double>(std::max<uint64_t>(whole, 1));
}

void print_head() {
  fmt::print("seconds conflicts/s   glue   size     kept   size variables    MiB");
  for (const Technique& technique : techniques()) fmt::print(" {:>14}", technique.name);
  fmt::print("\n");
}

/// New clauses' glue and size, the kept ones' number and size, and each technique's share of the
/// work with its yield.
void print_row(double from, double to, const Statistics& before, const Statistics& now) {
  const auto gain = [&](uint64_t Statistics::*counter) { return now.*counter - before.*counter; };
  const uint64_t conflicts = gain(&Statistics::conflicts);
  fmt::print("{:7.1f} {:11.0f} {:6.1f} {:6.1f} {:8.0f} {:6.1f} {:9} {:6}", to,
             static_cast<double>(conflicts) / (to - from),
             ratio(gain(&Statistics::glue_sum), conflicts),
             ratio(gain(&Statistics::size_sum), conflicts),
             ratio(gain(&Statistics::kept_clauses), gain(&Statistics::reductions)),
             ratio(gain(&Statistics::kept_literals), gain(&Statistics::kept_clauses)),
             now.remaining_variables, peak_resident_bytes() >> 20);
  for (const Technique& technique : techniques()) {
    uint64_t yield = 0;
    for (const auto counter : technique.yields) yield += gain(counter);
    fmt::print(" {:4.1f}% {:8}", 100 * ratio(gain(technique.steps), gain(&Statistics::steps)),
               yield);
  }
  fmt::print("\n");
  std::fflush(stdout);
}

int profile(int argc, char** argv) {
  constexpr Ticks kTicksBetweenLooks = 10'000'000;
  CLI::App app("Shows how the CDCL solver changes in a long run", "posse_profile");
  std::string path;
  std::string engine = "cdcl";
  uint64_t seed = 1;
  double interval = 60;
  uint32_t rows = 10;
  app.add_option("FILE", path)->required();
  app.add_option("--engine", engine, "cdcl, with its options");
  app.add_option("--seed", seed);
  app.add_option("--interval", interval, "CPU seconds for each row")->check(CLI::PositiveNumber);
  app.add_option("--rows", rows);
  CLI11_PARSE(app, argc, argv);

  Unpaid callbacks;
  cdcl::Solver solver(cdcl::settings_from(parse_engine(engine).options, seed), callbacks);
  solver.add(read_dimacs_file(path).formula);
  print_head();
  Status status = Status::Unknown;
  for (uint32_t row = 1; row <= rows && status == Status::Unknown; ++row) {
    const Statistics before = solver.statistics();
    const double began = cpu_seconds();
    do {
      status = solver.solve({}, {.ticks = kTicksBetweenLooks});
    } while (status == Status::Unknown && cpu_seconds() < row * interval);
    print_row(began, cpu_seconds(), before, solver.statistics());
  }
  if (status != Status::Unknown) fmt::print("{}SAT\n", status == Status::Satisfiable ? "" : "UN");
  return 0;
}

}  // namespace
}  // namespace posse

int main(int argc, char** argv) {
  try {
    return posse::profile(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "posse_profile: error: %s\n", error.what());
    return 1;
  }
}
