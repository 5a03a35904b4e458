#include "driver/problem.hpp"

#include <algorithm>

namespace posse {
namespace {

void resume(Problem& problem, Checkpoint start) {
  Settings& settings = problem.job.settings;
  problem.resumed = true;
  problem.mismatched = settings.proving != start.proof.has_value();
  if (settings.proving && start.proof) {
    problem.saved_proof = problem.checkpoint->read_steps(start, problem.job.formula);
  } else if (settings.proving) {
    // The clauses and refutations come without their derivations. Saving would lose them.
    start = {.elites = std::move(start.elites)};
    settings.checkpointing = false;
  }
  problem.job.start = std::move(start);
}

}  // namespace

Problem make_problem(const Request& request, Input input) {
  Problem result;
  result.input = std::move(input);
  const Formula& formula = result.input.formula;
  result.job = make_job(request.settings, formula);
  result.stamp = FormulaStamp::of(formula);
  for (const Clause clause : formula)
    result.falsified_by_zeros += std::ranges::all_of(clause, &Lit::positive) ? 1 : 0;

  if (request.checkpoint_path.empty()) return result;
  result.checkpoint.emplace(request.checkpoint_path, result.stamp);
  if (auto start = result.checkpoint->read(request.settings.proving))
    resume(result, std::move(*start));
  return result;
}

}  // namespace posse
