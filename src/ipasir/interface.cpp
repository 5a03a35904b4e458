// The ten functions of IPASIR, on a posse::Solver.
#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "base/host.hpp"
#include "ipasir/ranks.hpp"
#include "posse/ipasir.h"

namespace posse::ipasir {
namespace {

struct Handle {
  Solver* solver = nullptr;
  std::vector<int> clause;
  std::vector<int> assumptions;
  /// Sorted, once `ipasir_failed` has asked for them.
  std::optional<std::vector<int>> failed;
  void* terminate_data = nullptr;
  int (*terminate)(void*) = nullptr;
  /// Whether `terminate` has asked for the end of the search under way.
  bool terminated = false;
};

Handle& handle_of(void* solver) { return *static_cast<Handle*>(solver); }

/// The interface has no way to report a fault, and to go on could give a wrong answer.
template <class Action>
auto or_abort(const char* function, const Action& action) noexcept {
  try {
    return action();
  } catch (const std::bad_alloc&) {
    std::fprintf(stderr, "posse: error: %s: memory limit reached\n", function);
    std::abort();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "posse: error: %s: %s\n", function, error.what());
    std::abort();
  }
}

Handle* open_handle() {
  take_ranks();
  auto handle = std::make_unique<Handle>();
  SolveOptions options;
  if (std::string chosen = environment_variable("POSSE_PORTFOLIO"); !chosen.empty())
    options.portfolio = std::move(chosen);
  if (options.portfolio.find("library") != std::string::npos)
    throw UserError("POSSE_PORTFOLIO cannot name a library");
  options.cancelled = [&self = *handle] {
    self.terminated =
        self.terminated || (self.terminate != nullptr && self.terminate(self.terminate_data) != 0);
    return self.terminated;
  };
  handle->solver = open_solver(options);
  handle->solver->soften_memory_limit();
  return handle.release();
}

/// Callers take 0 for the end that they have asked for, or do not expect it at all.
int solve(Handle& handle) {
  if (!handle.clause.empty()) throw UserError("the last clause has no 0");
  handle.terminated = false;
  const Status status = solve_with(*handle.solver, handle.assumptions);
  if (status == Status::Unknown && !handle.terminated)
    throw UserError("there is no answer: " + handle.solver->reason());
  handle.assumptions.clear();
  handle.failed.reset();
  if (status == Status::Unknown) return 0;
  return status == Status::Satisfiable ? 10 : 20;
}

}  // namespace
}  // namespace posse::ipasir

using posse::ipasir::handle_of;
using posse::ipasir::or_abort;

const char* ipasir_signature() { return "posse-" POSSE_VERSION; }

void* ipasir_init() { return or_abort(__func__, posse::ipasir::open_handle); }

void ipasir_release(void* solver) {
  const std::unique_ptr<posse::ipasir::Handle> handle(&handle_of(solver));
  posse::ipasir::close_solver(handle->solver);
}

void ipasir_add(void* solver, int32_t literal) {
  or_abort(__func__, [&, &handle = handle_of(solver)] {
    if (literal != 0) return handle.clause.push_back(literal);
    handle.solver->add_clause(handle.clause);
    handle.clause.clear();
  });
}

void ipasir_assume(void* solver, int32_t literal) {
  or_abort(__func__, [&] { handle_of(solver).assumptions.push_back(literal); });
}

int ipasir_solve(void* solver) {
  return or_abort(__func__, [&] { return posse::ipasir::solve(handle_of(solver)); });
}

int32_t ipasir_val(void* solver, int32_t literal) {
  return or_abort(__func__,
                  [&] { return handle_of(solver).solver->value(literal) ? literal : -literal; });
}

int ipasir_failed(void* solver, int32_t literal) {
  return or_abort(__func__, [&, &handle = handle_of(solver)] {
    if (!handle.failed) std::ranges::sort(handle.failed.emplace(handle.solver->failed()));
    return std::ranges::binary_search(*handle.failed, literal) ? 1 : 0;
  });
}

void ipasir_set_terminate(void* solver, void* data, int (*terminate)(void*)) {
  handle_of(solver).terminate_data = data;
  handle_of(solver).terminate = terminate;
}

void ipasir_set_learn(void* solver, void* data, int longest, void (*learn)(void*, int32_t*)) {
  posse::Solver& inner = *handle_of(solver).solver;
  if (learn == nullptr || longest < 1) return inner.on_learned(0, {});
  inner.on_learned(static_cast<size_t>(longest), [data, learn](std::span<const int> literals) {
    std::vector<int32_t> clause(literals.begin(), literals.end());
    clause.push_back(0);
    learn(data, clause.data());
  });
}
