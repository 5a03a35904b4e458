// Mazure, Saïs and Grégoire: the length of TWSAT's tabu list, and DP guided by local search.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "generate/crafted.hpp"
#include "generate/random_formulas.hpp"
#include "trial.hpp"

namespace posse::papers {
namespace {

std::string tabu_row(Var variables) {
  const std::vector<Formula> formulas = satisfiable_random(variables, 100);
  std::string line = std::to_string(variables);
  for (const int length : {2, 4, 6, 8, 10, 13, 16, 20, 25, 30}) {
    // The geometric mean is not ruled by the few hardest formulas. Runs are cut at 15 tries.
    double logs = 0;
    for (size_t i = 0; i < formulas.size(); ++i) {
      const Trial trial =
          run_trial(fmt::format("twsat:flips-per-variable=20:max-tries=15:tabu={}", length),
                    formulas[i], i + 1);
      logs += std::log(static_cast<double>(trial.counters.flips + 1));
    }
    line += fmt::format(" | {:.0f}", std::exp(logs / static_cast<double>(formulas.size())));
  }
  return line + fmt::format(" | {}", variables / 8 + 1);
}

/// An easy random formula on 1,000 variables, 15 of which also form an unsatisfiable Dubois ring.
Formula with_kernel(uint64_t seed) {
  Random random(seed);
  ClauseList kernel;
  kernel.add_all(dubois(5));
  return shuffled(extended(random_ksat(3, 1000, 3000, random), kernel), random);
}

}  // namespace

void sun(double effort) {
  std::vector<Row> rows;
  for (const Var variables : {200U, 150U, 100U, 50U})
    rows.emplace_back([=] { return tabu_row(variables); });
  print_table("TWSAT: flips (geometric mean over 100 formulas) by tabu length",
              "variables | 2 | 4 | 6 | 8 | 10 | 13 | 16 | 20 | 25 | 30 | default", rows);

  rows.clear();
  for (const char* spec :
       {"dp:branch=jeroslow", "dp:branch=ffis", "dp:branch=max-s-u", "dp:branch=matrix-order",
        "dp:branch=gsat", "dp:branch=twsat", "dp:branch=twsat:use-clauses=true"}) {
    rows.emplace_back([=] {
      Sample sample;
      for (uint64_t seed = 1; seed <= 5; ++seed)
        sample.trials.push_back(run_trial(spec, with_kernel(seed), seed, effort));
      return fmt::format("`{}` | {} | {}", spec, sample.cells(&Counters::nodes),
                         std::ranges::max(sample.trials, {}, [](const Trial& trial) {
                           return trial.counters.nodes;
                         }).counters.nodes);
    });
  }
  print_table("DP on 1,000 variables with a 15-variable inconsistent kernel",
              "engine | refuted | their nodes | most nodes in a run", rows);
}

}  // namespace posse::papers
