// Gent and Walsh, Tables 1 to 4 and Figure 3.
#include <fmt/format.h>

#include <array>
#include <cmath>

#include "generate/crafted.hpp"
#include "trial.hpp"

namespace posse::papers {
namespace {

constexpr size_t kRuns = 1000;

struct Published {
  const char* name;
  /// Mean total flips on 50, 70 and 100 variables and on 6, 8 and 16 queens; 0 where not given.
  std::array<double, 6> flips;
};

constexpr std::array<Published, 10> kTables{{
    {"gsat", {1310, 3550, 12600, 271, 141, 288}},
    {"tsat", {1180, 3390, 12800, 301, 165, 326}},
    {"isat", {1460, 4030, 17100, 298, 178, 365}},
    {"osat", {1530, 3110, 16000, 270, 126, 165}},
    {"vsat", {1390, 3440, 14900, 305, 132, 196}},
    {"dsat", {1020, 2160, 7350, 61.6, 80.7, 198}},
    {"vdsat", {904, 2190, 7090, 230, 30, 1576}},
    {"nsat", {9870, 0, 0, 258, 128, 190}},
    {"hsat", {763, 1480, 3740, 62.9, 73.9, 183}},
    {"ihsat", {690, 1160, 3250, 70.6, 90.5, 245}},
}};

struct Estimate {
  double mean = 0;
  double error = 0;  // standard
  size_t unsolved = 0;
};

/// Run i is on formula i, or on the one formula that there is.
Estimate total_flips(const std::string& spec, const std::vector<Formula>& formulas) {
  constexpr double kPatience = 2;
  Estimate estimate;
  double squares = 0;
  for (size_t run = 0; run < kRuns; ++run) {
    const Trial trial = run_trial(spec, formulas[run % formulas.size()], run + 1, kPatience);
    const auto flips = static_cast<double>(trial.counters.flips);
    estimate.mean += flips / kRuns;
    squares += flips * flips / kRuns;
    estimate.unsolved += trial.solved() ? 0 : 1;
    if (spec == "vdsat" && formulas.size() == 1) return {flips, 0, estimate.unsolved};
  }
  estimate.error = std::sqrt(std::max(0.0, squares - estimate.mean * estimate.mean) / kRuns);
  return estimate;
}

std::string cell(const Estimate& ours, double theirs) {
  return fmt::format("{}{:.0f} ± {:.0f} / {:g} ({:+.0f} %)", ours.unsolved > 0 ? "> " : "",
                     ours.mean, ours.error, theirs, 100 * (ours.mean / theirs - 1));
}

}  // namespace

void gent_walsh(double /*effort*/) {
  const std::array<std::vector<Formula>, 6> problems{
      satisfiable_random(50, kRuns), satisfiable_random(70, kRuns), satisfiable_random(100, kRuns),
      std::vector{queens(6)},        std::vector{queens(8)},        std::vector{queens(16)}};
  for (const size_t first : {0U, 3U}) {
    std::vector<Row> rows;
    rows.reserve(kTables.size());
    for (const Published& published : kTables) {
      rows.emplace_back([&, first] {
        std::string line = published.name;
        for (size_t i = first; i < first + 3; ++i) {
          line += " | " + (published.flips[i] > 0
                               ? cell(total_flips(published.name, problems[i]), published.flips[i])
                               : "");
        }
        return line;
      });
    }
    print_table(fmt::format("Tables 1-4, {}: mean total flips ± standard error / paper",
                            first == 0 ? "random 3-SAT" : "queens"),
                first == 0 ? "procedure | 50 variables | 70 variables | 100 variables"
                           : "procedure | 6 queens | 8 queens | 16 queens",
                rows);
  }

  std::vector<Row> rows;
  for (const int max_flips : {25, 40, 60, 80, 100, 150, 200, 300}) {
    rows.emplace_back([&, max_flips] {
      std::string line = std::to_string(max_flips);
      for (const char* name : {"gsat", "dsat", "hsat"}) {
        line += fmt::format(
            " | {:.0f}",
            total_flips(fmt::format("{}:max-flips={}", name, max_flips), problems[0]).mean);
      }
      return line;
    });
  }
  print_table("Figure 3: mean total flips against Max-flips, 50 variables",
              "Max-flips | gsat | dsat | hsat", rows);
}

}  // namespace posse::papers
