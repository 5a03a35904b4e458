// Microbenchmarks of the flip kernels and the reader. bench/speed compares them with peers.
#include <benchmark/benchmark.h>

#include <sstream>

#include "cnf/dimacs.hpp"
#include "engine/engine_task.hpp"
#include "generate/random_formulas.hpp"
#include "planning/spec.hpp"

namespace posse {
namespace {

/// The arguments are k, the variables, and the clauses: enough that no model ends the search.
void flips(benchmark::State& state, const char* spec) {
  Random random(1);
  const Formula formula =
      random_ksat(static_cast<uint32_t>(state.range(0)), static_cast<Var>(state.range(1)),
                  static_cast<uint64_t>(state.range(2)), random);
  const EngineSpec engine = parse_engine(spec);
  EngineTask runner(engine.kind->make, formula, engine.options, 1);
  while (state.KeepRunning()) {
    if (runner.run(1'000'000) != Outcome::NotYet) state.SkipWithError("the search ended");
  }
  const Context& context = runner.context();
  state.counters["flips"] = {static_cast<double>(context.counters.flips),
                             benchmark::Counter::kIsRate};
  state.counters["ticks"] = {static_cast<double>(context.meter.spent()),
                             benchmark::Counter::kIsRate};
}

void three_sat(benchmark::internal::Benchmark* run) {
  run->Args({3, 250, 1125})->Args({3, 500, 2200})->Args({3, 5000, 21500});
}

void any_width(benchmark::internal::Benchmark* run) {
  three_sat(run);
  run->Args({5, 120, 2650})->Args({5, 500, 10650})->Args({7, 75, 6800})->Args({7, 200, 17800});
}

void reading(benchmark::State& state) {
  Random random(1);
  std::ostringstream out;
  write_dimacs(out, random_ksat(3, 100'000, 420'000, random));
  const std::string text = out.str();
  while (state.KeepRunning()) benchmark::DoNotOptimize(read_dimacs(open_memory(text), "memory"));
  state.SetBytesProcessed(state.iterations() * static_cast<int64_t>(text.size()));
}

BENCHMARK_CAPTURE(flips, walksat, "walksat")->Apply(any_width);
BENCHMARK_CAPTURE(flips, hsat, "hsat")->Apply(three_sat);
BENCHMARK_CAPTURE(flips, twsat, "twsat")->Apply(three_sat);
BENCHMARK(reading);

}  // namespace
}  // namespace posse
