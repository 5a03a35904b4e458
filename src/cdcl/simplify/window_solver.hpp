// A small CDCL solver for a window of a few hundred clauses, which is filled, asked many easy
// questions and emptied again. It never restarts and never drops a clause, so it gives up on a
// window that makes it learn much: budgets grow with the length of the run, and its memory must
// not.
#pragma once

#include "base/random.hpp"
#include "cdcl/state/clock.hpp"
#include "cdcl/state/queue.hpp"
#include "cdcl/state/trail.hpp"
#include "posse/status.hpp"

namespace posse::cdcl {

class WindowSolver {
 public:
  WindowSolver(Clock& clock, uint64_t seed) : clock_(clock), random_(seed) {}

  /// Empties it, and makes room for the variables below `variables`.
  void reset(Var variables);
  /// Before the first `solve`. The clause is not empty, and has no variable twice.
  void add(Clause clause);

  /// After Unsatisfiable, the assumptions' negation follows by unit propagation from `clauses`.
  Status solve(std::span<const Lit> assumptions, const Budget& budget);
  /// If so, `solve` gives up as if its budget were exhausted.
  bool is_full() const { return learned_literals_ > kMostLearnedLiterals; }
  /// After Satisfiable.
  bool holds(Lit lit) const { return trail_[lit] == kTrue; }
  /// Changes the value of `var` in the model, if it stays a model.
  bool flip(Var var);
  void scatter_phases();

  /// Those that were added, and then those that were learned.
  const ClauseList& clauses() const { return clauses_; }

 private:
  static constexpr uint32_t kNoClause = UINT32_MAX;
  static constexpr size_t kMostLearnedLiterals = 150'000;

  std::span<Lit> literals_of(uint32_t clause) {
    return {clauses_.literals.data() + clauses_.starts[clause], clauses_[clause].size()};
  }
  uint32_t store(Clause clause);
  /// Moves the watch of `clause` from `lit` to another literal that is not false, if there is one.
  bool move_watch(uint32_t clause, Lit lit);
  /// Returns a false clause, or kNoClause.
  uint32_t propagate();
  void learn_from(uint32_t conflict);
  void backtrack(uint32_t level);
  Status decide(std::span<const Lit> assumptions);

  Clock& clock_;
  Random random_;
  ClauseList clauses_;
  std::vector<std::vector<uint32_t>> watches_;  // by literal
  Trail trail_;
  Queue queue_;
  std::vector<uint8_t> phases_;
  std::vector<Lit> learned_;
  std::vector<Var> analyzed_;
  size_t learned_literals_ = 0;
  bool refuted_ = false;
};

}  // namespace posse::cdcl
