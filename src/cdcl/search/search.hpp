// The CDCL loop, and the schedule of all that interrupts it. It can be left between any two steps
// and entered again without losing its trail.
#pragma once

#include "base/random.hpp"
#include "cdcl/search/analysis.hpp"
#include "cdcl/search/restarts.hpp"
#include "cdcl/simplify/simplifier.hpp"
#include "posse/status.hpp"

namespace posse::cdcl {

class Search {
 public:
  Search(Database& db, Heuristics& heuristics, const Settings& settings);

  /// In ids, whose variables must be frozen or fixed. They hold until the next call.
  void assume(std::vector<Lit> assumptions);
  /// Searches until `budget` is exhausted or the conflicts have reached `last_conflict`.
  Status run(const Budget& budget, uint64_t last_conflict);
  /// After Unsatisfiable: assumptions, in ids, that cannot hold together.
  const std::vector<Lit>& failed() const { return failed_; }
  /// After Satisfiable: see `pinning_decisions`. They count as further assumptions, so that a call
  /// which assumes some of them keeps their levels.
  std::vector<Lit> pin(const std::vector<uint8_t>& projected);

  /// Runs every simplification once, whether it is due or not.
  void simplify();
  /// After a change of the settings: no round waits longer than they now say.
  void hasten_simplification() { simplifier_.hasten(); }
  bool is_simplifying() const { return is_simplifying_; }
  /// Drops fixed and removed variables from all tables.
  void compact_variables();
  /// From now on learned clauses take at most half the memory that they take now.
  void halve_learned();
  /// Raises that limit by `factor`, if there is one.
  void widen_learned(double factor);
  /// The user has chosen the phases, which the simple assignments would override.
  void skip_lucky() { tries_lucky_ = false; }

  Schedule schedule() const;
  /// Goes on as a search that has come so far, without the steps that open a new one.
  void resume(const Schedule& schedule);

 private:
  /// Returns whether the trail is a model.
  bool begin();
  /// False if nothing was due.
  bool do_what_is_due();
  /// Returns Unknown after a decision.
  Status decide();
  Status decide_assumption();
  bool decides_at_random();
  Var random_variable();
  bool phase_of(Var var) const;

  /// False if that refutes the formula.
  bool go_to_root();
  void restart();
  void reduce_learned();
  bool mode_is_over() const;
  void switch_mode();
  void rephase();
  void reorder();
  /// Runs `step`, a part of the simplifier, at the root, and takes in its changes of variables.
  void inprocess(void (Simplifier::*step)(Steps searched, Tiers tiers));

  uint64_t conflicts() const { return db_.statistics.conflicts; }
  /// The steps spent outside simplification and walking.
  Steps searched() const { return db_.clock.now() - inprocessing_steps_; }

  Database& db_;
  Heuristics& heuristics_;
  const Settings& settings_;
  Random random_;
  Analysis analysis_;
  Restarts restarts_;
  Simplifier simplifier_;

  std::vector<Lit> assumptions_;
  std::vector<Lit> failed_;
  bool begun_ = false;
  bool tries_lucky_;
  bool is_simplifying_ = false;
  Steps inprocessing_steps_ = 0;

  Timer reduction_;
  Timer rephasing_;
  Timer reordering_;
  /// Ends a focused period. A stable one then gets as many steps.
  Timer focus_;
  Steps mode_start_ = 0;
  Steps stable_steps_ = 0;
  /// Starts a few conflicts' worth of random decisions, which end at `random_until_`.
  Timer random_decisions_;
  uint64_t random_until_ = 0;
  Steps last_walk_ = 0;
  size_t most_learned_words_ = SIZE_MAX;
};

}  // namespace posse::cdcl
