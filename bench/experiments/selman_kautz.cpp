// Selman and Kautz: clause weights, averaging, and annealing, each against plain GSAT.
#include <fmt/format.h>

#include "generate/graphs.hpp"
#include "trial.hpp"

namespace posse::papers {
namespace {

/// One run on each formula.
Row across(const std::string& spec, const std::vector<Formula>& formulas) {
  return [spec, &formulas] {
    Sample sample;
    double ticks = 0;
    for (const Formula& formula : formulas) {
      ticks += static_cast<double>(
          sample.trials.emplace_back(run_trial(spec, formula, sample.trials.size() + 1)).ticks);
    }
    return fmt::format("`{}` | {} | {:.1f} | {:.1f}", spec, sample.cells(&Counters::flips),
                       sample.mean(&Counters::tries),
                       ticks / 1e6 / static_cast<double>(formulas.size()));
  };
}

}  // namespace

void selman_kautz(double effort) {
  const std::string head = "engine | solved | their flips | their tries | work per run (M ticks)";
  Random random(1);
  std::vector<Formula> graphs(20);
  for (Formula& graph : graphs) graph = colouring({50, 4, 0.5, true, true}, random);
  print_table("Weights, on 20 asymmetric graphs of 50 vertices and 4 colours", head,
              {across("gsat:max-flips=1000:max-tries=200", graphs),
               across("gsat:max-flips=1000:max-tries=200:weights=true", graphs)});

  for (const char* name : {"g125.18", "g125.17"}) {
    const auto formula = corpus_file(std::string("gcp/") + name);
    if (!formula) {
      std::printf("skipped: %s is not in POSSE_CORPUS\n\n", name);
      continue;
    }
    const std::vector<Formula> copies(static_cast<size_t>(1 + 3 * effort), *formula);
    print_table(fmt::format("Averaging, on {}", name), head,
                {across("gsat:max-flips=10000:max-tries=100", copies),
                 across("gsat:max-flips=10000:max-tries=100:averaging=true", copies)});
  }

  const std::vector<Formula> formulas = satisfiable_random(100, 200);
  print_table("Annealing, on 200 satisfiable formulas of 100 variables", head,
              {across("gsat:max-tries=2000", formulas), across("anneal:max-tries=200", formulas)});
}

}  // namespace posse::papers
