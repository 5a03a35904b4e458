// The CDCL core on an engine's fiber: it pays the engine's meter, adds to its counters, and can log
// to its proof and share through its tray.
#pragma once

#include "cdcl/solver.hpp"
#include "engine/engine.hpp"

namespace posse {

/// A search looks up from its work this often, for imports, which costs next to nothing.
constexpr Ticks kTicksBetweenLooks = 30'000;

class Session final : private cdcl::Callbacks, private cdcl::Tracer {
 public:
  /// What the clauses that the solver gets are to the rest of the run.
  enum class Clauses {
    /// Its own. All that it derives is logged and shared, unless the context is closed.
    OfTheContext,
    /// Those of Context::resident, whose solver the session borrows. That does not stop when the
    /// engine is cancelled, so the engine must call `meter.spend` between its calls.
    OfTheResident,
  };

  Session(Context& context, const cdcl::Settings& settings, Clauses clauses);
  /// In a closed context, with a proof that goes to `tracer`. That must outlive the session.
  Session(Context& context, const cdcl::Settings& settings, cdcl::Tracer& tracer);
  ~Session() override;

  cdcl::Solver& solver() { return solver_; }
  Outcome solve(std::span<const Lit> assumptions, cdcl::Limits limits);
  /// Takes and counts clauses of other engines, from the first on, up to `budget` literals. Units
  /// are free.
  void import(const ClauseList& clauses, size_t budget);
  /// Answers Context::must_save. The clauses must be those of the input.
  void save();

 private:
  void spend(Ticks ticks) override;
  bool is_in_a_hurry() const override {
    return context_.checkpoints.request == SnapshotInbox::kLast;
  }
  size_t longest_wanted() const override { return context_.exports.longest_wanted(); }
  void learned(Clause clause, uint32_t /*glue*/) override { context_.exports.share(clause); }

  void add(Clause clause, const ClauseList& /*antecedents*/) override {
    context_.proof->add(clause);
  }
  void remove(Clause clause) override;
  Var new_variable() override { return context_.proof->new_variable(context_.formula.variables()); }
  void hint(std::span<const uint64_t> hashes) override { context_.proof->hint(hashes); }
  bool wants_hints() const override { return context_.proof->is_annotated(); }

  Context& context_;
  /// The sorted hashes of the latest snapshot's clauses, and the deletions that wait for the next.
  std::vector<uint64_t> pinned_;
  ClauseList held_back_;
  /// Empty if the solver is borrowed.
  std::optional<cdcl::Solver> own_;
  cdcl::Solver& solver_;
  /// As much of the solver's statistics as the counters have.
  cdcl::Statistics counted_ = solver_.statistics();
};

}  // namespace posse
