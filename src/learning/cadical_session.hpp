// CaDiCaL on an engine's fiber. Its terminator callback counts work and pauses the fiber, so a
// slice ends without ending `solve`, which would reset the solver's schedules.
#pragma once

#include <functional>

#include "cnf/assignment.hpp"
#include "engine/engine.hpp"

namespace posse {

class CadicalSession {
 public:
  /// It logs to `proof`, which must be null unless all clauses to be added are in that proof. The
  /// library logs nothing when it restores removed clauses, so under a proof no eliminated variable
  /// may be added or assumed.
  CadicalSession(Context& context, ProofLog* proof);
  ~CadicalSession();

  /// Before the first clause.
  void set(const char* option, int value);
  void add(Clause clause);
  void add_formula(const Formula& formula);

  /// No variable below `variables` is ever eliminated.
  void freeze(Var variables);
  /// `learned` gets each learned clause, all of which follow from those added.
  void on_learned(std::function<void(Clause)> learned);

  /// Searches under `assumptions` until there is an answer, `conflicts` have passed, or `pause`
  /// holds. Refuted is relative to the assumptions.
  Outcome solve(std::span<const Lit> assumptions = {}, int conflicts = -1,
                const std::function<bool()>& pause = {});
  /// After Outcome::Model.
  Assignment model(Var variables);

  /// Decisions take these values until `release_phases`.
  void force_phases(const Assignment& values);
  void release_phases();

  /// Preprocesses without searching.
  void simplify(int rounds);
  ClauseList remaining_clauses() const;
  /// Calls `visit(clause, witness)` for each removed clause, the last first. To repair a model,
  /// make the witness true wherever the clause is false.
  void for_each_removed(const std::function<void(Clause, Clause)>& visit) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace posse
