// Posse's CDCL solver as a library. It knows no engine, fiber or rank: its Callbacks pause it and
// take its clauses. All literals here are in the user's numbers, and a variable needs no
// declaration.
#pragma once

#include <functional>
#include <memory>

#include "cdcl/callbacks.hpp"
#include "cdcl/settings.hpp"
#include "cdcl/statistics.hpp"
#include "cnf/assignment.hpp"
#include "posse/status.hpp"
#include "snapshot/snapshot.hpp"

namespace posse::cdcl {

/// When one call to `solve` gives up. A simplification that has begun is finished first, unless
/// the user is in a hurry.
struct Limits {
  Ticks ticks = UINT64_MAX / 2;
  uint64_t conflicts = UINT64_MAX / 2;
};

/// What a solver leaves of its formula.
struct Simplified {
  /// They follow from the clauses that were added.
  ClauseList clauses;
  /// Turns a model of `clauses` into one of all that were added.
  std::function<void(Assignment&)> extend;
};

class Solver {
 public:
  /// Both must outlive the solver. If there is a `tracer`, all clauses that are added or imported
  /// must be in its proof.
  Solver(const Settings& settings, Callbacks& callbacks, Tracer* tracer = nullptr);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  /// At any time, with any variables: removed ones come back with their clauses.
  void add(Clause clause);
  /// A large formula that comes before all else is trimmed: see trimming.hpp.
  void add(const Formula& formula);
  /// Brings back the removed variables among `literals` at once. That takes one pass over the
  /// removed clauses, where `add` takes one for each clause that needs it.
  void expect(std::span<const Lit> literals);
  /// A clause that follows from those added, and that a reduction may drop again. The search keeps
  /// its trail. False if the clause is of no use: satisfied, or with an eliminated variable.
  bool import(Clause clause, uint32_t glue);

  /// Unsatisfiable is relative to the assumptions. After Unknown, a call with the same assumptions
  /// goes on where this one stopped.
  Status solve(std::span<const Lit> assumptions = {}, Limits limits = {});
  /// After Satisfiable, until a clause is added or imported.
  Assignment model(Var variables);
  /// After Unsatisfiable: assumptions that cannot hold together. Their negation follows by unit
  /// propagation from the proof.
  std::vector<Lit> failed() const;

  /// Before the first `solve`: the variables by which models will be told apart.
  void project(std::span<const Var> variables);
  /// After Satisfiable, and after `model`: literals of the model, on projected variables, that with
  /// the assumptions imply its values of all of those.
  std::vector<Lit> pin();

  /// The longest trail without a conflict, completed by older ones and for removed variables.
  Assignment best(Var variables);
  /// Changes whenever `best` does.
  uint64_t best_version() const;
  /// Restarts the search near `values`.
  void set_phases(const Assignment& values);
  void set_phases(std::span<const Lit> literals);

  /// Runs all simplifications `rounds` times, without searching.
  void simplify(uint64_t rounds);
  /// From now on its settings are `with_rewriting(settings, factor)`.
  void scale_rewriting(double factor);
  /// Ends the solver's life. `factor` must be off, since the result has no new variables.
  Simplified take_simplified() &&;
  /// From now on learned clauses take at most half the memory that they take now.
  void halve_learned();
  /// Raises that limit by `factor`, if there is one.
  void widen_learned(double factor);

  /// After a `solve` that gave Unknown. The user's variables are below `variables`. The search goes
  /// on as it would have without this call, and the user is not paid for it. `pause` is
  /// called every few milliseconds, and may throw.
  Snapshot save(Var variables, const std::function<void()>& pause = {});
  /// For a new solver, in place of the clauses that the saved one was given. The settings may
  /// differ. The snapshot has no flaw, and with a tracer all its clauses are in the proof.
  /// `formula` is read only if the snapshot needs it.
  void load(const Snapshot& snapshot, const Formula& formula = {});

  const Statistics& statistics() const;
  /// For the callbacks: whether it is in the middle of a simplification.
  bool is_simplifying() const;
  /// The user's variables below `end` that are neither fixed nor removed. It reads them all.
  Var open_variables(Var end) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace posse::cdcl
