// All of posse::Solver that needs no MPI.
#include "api/arguments.hpp"
#include "api/solver_state.hpp"
#include "mpi/lone_world.hpp"

namespace posse {

Solver::Solver(std::unique_ptr<State> state) : state_(std::move(state)) {}

Solver::Solver(const SolveOptions& options)
    : Solver(std::make_unique<State>(
          std::make_unique<LoneWorld>(false, std::make_shared<CallerMemory>()), options,
          State::Others::Serve)) {}

Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

void Solver::add_clause(std::span<const int> literals) {
  translate_literals(literals, state_->literals);
  state_->add(state_->literals);
}

void Solver::add(const Cnf& cnf) {
  for (const Clause clause : CnfAccess::formula(cnf)) state_->add(clause);
  state_->declare(static_cast<Var>(cnf.variables()));
}

void Solver::set_phases(std::span<const int> literals) {
  translate_literals(literals, state_->literals);
  state_->phases = state_->literals;
}

void Solver::set_time_limit(std::optional<double> seconds) {
  check_time_limit(seconds);
  state_->options.time_limit = seconds;
}

void Solver::soften_memory_limit() { state_->caller_memory().limit = CallerMemory::Limit::Soft; }

void Solver::on_learned(size_t longest, std::function<void(std::span<const int>)> listener) {
  state_->longest_heard = longest;
  state_->listener = std::move(listener);
}

Status Solver::solve(std::span<const int> assumptions) { return state_->solve(assumptions); }

void Solver::interrupt() { state_->interrupted = true; }

bool Solver::value(int literal) const {
  const Assignment& model = state_->verdict(Status::Satisfiable, "model").model;
  const Lit lit = literal_of(literal);
  return lit.var() < model.size() ? holds(model, lit) : !lit.positive();
}

std::vector<int> Solver::model() const {
  const Assignment& values = state_->verdict(Status::Satisfiable, "model").model;
  std::vector<int> literals;
  literals.reserve(values.size());
  for (Var var = 0; var < values.size(); ++var)
    literals.push_back(Lit(var, values[var] != 0).dimacs());
  return literals;
}

std::vector<int> Solver::failed() const {
  std::vector<int> literals;
  for (const Lit lit : *state_->verdict(Status::Unsatisfiable, "failed assumptions").core)
    literals.push_back(lit.dimacs());
  return literals;
}

std::string Solver::reason() const { return state_->verdict(Status::Unknown, "reason").reason; }

}  // namespace posse
