#include "trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <thread>

#include "base/host.hpp"
#include "cnf/dimacs.hpp"
#include "engine/engine_task.hpp"
#include "generate/random_formulas.hpp"
#include "planning/spec.hpp"

namespace posse::papers {

Trial run_trial(const std::string& spec, const Formula& formula, uint64_t seed, double seconds) {
  const EngineSpec engine = parse_engine(spec);
  EngineTask runner(engine.kind->make, formula, engine.options, seed);
  Context& context = runner.context();
  runner.ports().grants.grant = Grant();
  Outcome outcome = runner.run(to_ticks(seconds));
  if (!runner.ports().subtrees.refuted.empty()) outcome = Outcome::Refuted;
  if (outcome == Outcome::Model && count_falsified(formula, context.model) > 0) {
    throw std::logic_error(spec + " gave a wrong model");
  }
  return {outcome, context.counters, context.meter.spent()};
}

size_t Sample::solved() const {
  return static_cast<size_t>(std::ranges::count_if(trials, &Trial::solved));
}

double Sample::mean(uint64_t Counters::*counter) const {
  double sum = 0;
  for (const Trial& trial : trials)
    sum += trial.solved() ? static_cast<double>(trial.counters.*counter) : 0;
  return sum / static_cast<double>(std::max<size_t>(1, solved()));
}

std::string Sample::cells(uint64_t Counters::*counter) const {
  return fmt::format("{}/{} | {}", solved(), trials.size(),
                     solved() > 0 ? fmt::format("{:.0f}", mean(counter)) : "-");
}

Sample repeat(const std::string& spec, const Formula& formula, size_t least, size_t most,
              double budget, double each) {
  Sample sample;
  for (Ticks spent = 0; sample.trials.size() < (spent < to_ticks(budget) ? most : least);) {
    spent +=
        sample.trials.emplace_back(run_trial(spec, formula, sample.trials.size() + 1, each)).ticks;
  }
  return sample;
}

std::vector<Formula> satisfiable_random(Var variables, size_t count) {
  Random random(variables);
  std::vector<Formula> formulas;
  while (formulas.size() < count) {
    Formula formula = random_ksat(3, variables, variables * 43 / 10, random);
    if (run_trial("lookahead", formula, 1).outcome == Outcome::Model)
      formulas.push_back(std::move(formula));
  }
  return formulas;
}

std::optional<Formula> corpus_file(const std::string& name) {
  const std::string corpus = environment_variable("POSSE_CORPUS");
  for (const char* ending : {".cnf", ".cnf.xz"}) {
    const std::string path = fmt::format("{}/{}{}", corpus, name, ending);
    if (!corpus.empty() && std::filesystem::exists(path))
      return normalized(read_dimacs_file(path).formula);
  }
  return std::nullopt;
}

void print_table(const std::string& title, const std::string& head, const std::vector<Row>& rows) {
  std::vector<std::string> lines(rows.size());
  std::atomic<size_t> next = 0;
  std::vector<std::jthread> workers(std::max(1U, std::thread::hardware_concurrency()));
  for (std::jthread& worker : workers) {
    worker = std::jthread([&] {
      for (size_t i = next++; i < rows.size(); i = next++) lines[i] = rows[i]();
    });
  }
  workers.clear();
  std::string text = fmt::format("### {}\n\n| {} |\n|---|", title, head);
  for (auto bars = std::ranges::count(head, '|'); bars > 0; --bars) text += "--:|";
  for (const std::string& line : lines) text += fmt::format("\n| {} |", line);
  std::puts((text + "\n").c_str());
  std::fflush(stdout);
}

}  // namespace posse::papers
