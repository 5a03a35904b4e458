// The clauses around one variable, in a solver of their own, with the equivalences found so far
// already applied.
#pragma once

#include "cdcl/simplify/window_solver.hpp"
#include "cdcl/state/database.hpp"
#include "cnf/occurrences.hpp"

namespace posse::cdcl {

class Window {
 public:
  struct Size {
    uint32_t depth;
    uint32_t variables;
    uint32_t clauses;
  };

  Window(Database& db, Size size);

  /// How many clauses hold `lit`.
  size_t occurrences(Lit lit) { return db_.watches.binaries(lit).size() + longs_[lit].size(); }
  Lit representative(Lit lit) const;
  /// The database must have the binary clauses which say that the two are equal.
  void merge(Lit first, Lit second);

  /// Fills the solver, breadth first from `centre`, which becomes its variable 0.
  void open(Var centre);
  WindowSolver& solver() { return solver_; }
  Var variables() const { return static_cast<Var>(outer_.size()); }
  /// The database's literal for one of the solver.
  Lit outer(Lit lit) const { return {outer_[lit.var()], lit.positive()}; }
  /// Gives the proof all that the solver's last refutation may rest on.
  void log_lemmas();
  /// Takes that out of the proof again.
  void close();

 private:
  Lit inner(Lit lit);
  bool is_full() const {
    return outer_.size() >= size_.variables || clauses_.size() >= size_.clauses;
  }
  void take(Clause clause);
  void take_clauses_of(Lit lit);
  void load_outer(Clause clause);

  Database& db_;
  Size size_;
  LitLists<uint32_t> longs_;  // indices into refs_
  std::vector<Ref> refs_;
  /// A forest by variable, and a ring through each of its trees.
  std::vector<Lit> parents_;
  std::vector<Var> next_equal_;

  WindowSolver solver_;
  std::vector<Var> outer_;
  std::vector<Var> inner_;
  /// The last window that took each long clause, and that expanded each variable.
  std::vector<uint32_t> clause_stamps_;
  std::vector<uint32_t> variable_stamps_;
  uint32_t stamp_ = 0;
  ClauseList clauses_;
  /// Those of the solver's clauses that the proof lacks or had to get, and how far it has them.
  std::vector<uint32_t> lemmas_;
  size_t logged_ = 0;
  uint32_t seen_clauses_ = 0;
  std::vector<Lit> literals_;
};

}  // namespace posse::cdcl
