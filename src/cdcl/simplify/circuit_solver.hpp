// A small incremental CDCL solver for questions about a few nodes of a large circuit.
//
// It sees only a window, the nodes nearest below those asked about. Outside it both literals of a
// node count as true, so propagation passes over their clauses without a test of its own. It
// decides the variables of recent conflicts, and otherwise only what justifies the value of an
// assigned gate, so it stops long before all nodes have values. A gate's clauses are loaded when it
// first lies in a window. Learned clauses serve later questions, until there are too many and all
// is dropped. Each is in the proof, and follows from the circuit alone.
#pragma once

#include "cdcl/search/scores.hpp"
#include "cdcl/simplify/circuit.hpp"

namespace posse::cdcl {

class CircuitSolver {
 public:
  enum class Answer { Holds, Fails, Unknown };

  CircuitSolver(Database& db, const Circuit& circuit);

  /// Starts a window with the two nodes. Their cones must not change until `forget` is called.
  void open_window(Var one, Var other);
  /// Adds the inputs of the window's nodes, nearest first, until it has about `nodes`. Returns
  /// whether it holds both cones entirely.
  bool widen(size_t nodes);
  void close_window();

  /// Whether one of the two literals is always true. `second` may be a constant. If so, their
  /// clause follows in the proof by unit propagation. Gives up after so many `conflicts`.
  Answer prove(Lit first, Lit second, uint64_t conflicts, const Budget& budget);
  /// After Fails in a window that holds both cones: values of free inputs that make both false.
  Clause counterexample() const { return counterexample_; }

  /// Drops all clauses, and takes those that it logged out of the proof.
  void forget();

 private:
  /// Above 0 counts as true.
  enum State : int8_t { kIsFalse = -1, kIsOpen = 0, kIsTrue = 1, kIsOutside = 2 };
  static constexpr uint32_t kNoClause = UINT32_MAX;

  struct Watcher {
    Lit blocker;
    uint32_t clause : 31;
    uint32_t binary : 1;
  };
  struct Node {
    uint32_t level = 0;
    uint32_t reason = kNoClause;
    /// The last window in which it took part in a conflict.
    uint32_t bumped_in = 0;
    bool phase = false;
    /// In conflict analysis: the learned clause implies it, or is known not to.
    bool seen = false;
    bool needed = false;
    bool touched = false;
    bool loaded = false;
    /// The literal of `phase` is a unit clause.
    bool fixed = false;
  };
  struct Level {
    uint32_t start;
    uint32_t justified;
  };

  std::span<Lit> literals(uint32_t clause) { return {&pool_[clause + 1], pool_[clause].index()}; }
  uint32_t level() const { return static_cast<uint32_t>(levels_.size()); }

  void enter(Var node);
  void load(Var node);
  void load_clause();
  void log(Clause clause);
  uint32_t attach(Clause clause);

  void assign(Lit lit, uint32_t reason);
  void backtrack(uint32_t target);
  void unassign_from(size_t start);
  /// The false clause, or kNoClause.
  uint32_t propagate();
  uint32_t propagate_literal(Lit falsified);
  void learn(uint32_t conflict);
  bool is_implied(Lit lit, uint32_t depth);
  /// A decision that helps to explain the value of `lit`, or kNoLit if none is needed.
  Lit justification(Lit lit) const;
  Lit next_decision();
  Answer search(Lit first, Lit second, uint64_t conflicts, const Budget& budget);

  Database& db_;
  const Circuit& circuit_;
  LitMap<State> states_;
  LitMap<std::vector<Watcher>> watchers_;
  std::vector<Node> nodes_;
  /// Each clause is its size and then its literals.
  std::vector<Lit> pool_;
  ClauseList logged_;
  /// The nodes that have been in a window since `forget`.
  std::vector<Var> touched_;
  uint64_t learned_ = 0;
  Scores scores_;

  std::vector<Var> window_;
  /// So many nodes of the window have their inputs in it.
  size_t expanded_ = 0;
  uint32_t windows_ = 0;

  std::vector<Lit> trail_;
  std::vector<Level> levels_;
  uint32_t propagated_ = 0;
  /// So many literals of the trail need no more decisions.
  uint32_t justified_ = 0;

  std::vector<Lit> clause_;
  std::vector<Lit> renamed_;
  std::vector<Var> seen_;
  std::vector<Lit> counterexample_;
};

}  // namespace posse::cdcl
