// Rank 0's own try at a query, with its first resident and without fibers or messages.
#pragma once

#include "planning/job.hpp"
#include "runtime/observer.hpp"
#include "session/resident.hpp"

namespace posse {

class Solo final : private cdcl::Callbacks {
 public:
  Solo(const Settings& settings, uint32_t ranks, Resident& resident);

  /// False if the portfolio has no engine for it on rank 0.
  bool is_possible() const { return report_.has_value(); }
  /// Nothing if `budget` is used up first, or memory. Giving the solver new clauses is not counted.
  std::optional<Verdict> search(const Question& question, Var variables, Ticks budget,
                                Observer& observer);
  /// Tells the solver that `core` cannot hold, which another engine has found.
  void remember(std::span<const Lit> core);

  /// All its work so far. Null unless it is possible.
  const EngineReport* report() const { return report_ ? &*report_ : nullptr; }

 private:
  void spend(Ticks ticks) override { ticks_ += ticks; }
  /// Lends the solver to `use`, and books the work. If memory runs out, the solver is dropped.
  template <class Use>
  void with_solver(const Use& use);
  std::optional<Verdict> solve(cdcl::Solver& solver, const Question& question, Var variables,
                               Ticks budget, Observer& observer);

  Resident& resident_;
  cdcl::Settings settings_;
  std::optional<EngineReport> report_;
  Ticks ticks_ = 0;
};

}  // namespace posse
