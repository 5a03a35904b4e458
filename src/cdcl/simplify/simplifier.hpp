// The schedule of simplification. A probing round runs the techniques that work on the watched
// clauses, and an elimination round those that need all occurrences. Both come less often as the
// run goes on, and as the formula is larger. But on a large formula a conflict may take thousands
// of propagations, so there elimination follows the search's work for as long as it gains much.
#pragma once

#include <optional>

#include "cdcl/settings.hpp"
#include "cdcl/state/database.hpp"
#include "cdcl/state/pacing.hpp"
#include "cdcl/state/tiers.hpp"
#include "snapshot/snapshot.hpp"

namespace posse::cdcl {

class Simplifier {
 public:
  Simplifier(Database& db, const Settings& settings) : db_(db), settings_(settings) {}

  bool probing_is_due() const { return probing_.is_due(db_.statistics.conflicts); }
  bool elimination_is_due(Steps searched) const {
    if (settings_.eliminate && searched >= early_elimination_) return true;
    return (settings_.eliminate || settings_.subsume) &&
           elimination_.is_due(db_.statistics.conflicts);
  }

  /// Each is called at the root of a clean database, with the steps that the search has taken.
  void preprocess(Steps searched, Tiers tiers);
  void probe(Steps searched, Tiers tiers);
  void eliminate(Steps searched, Tiers tiers);

  /// No round waits longer than the present settings say.
  void hasten();

  /// Fills in its part.
  void save(Schedule& schedule, Steps searched) const;
  /// For a search that has taken no step yet.
  void resume(const Schedule& schedule);

 private:
  /// Whether the rest of the round is left out.
  bool is_over() const { return db_.refuted || db_.clock.is_hurried(); }
  Budget budget(double effort) const { return {db_.clock, allowance(effort, since_)}; }
  /// Intervals grow with the cost of a pass over the formula.
  double size_factor() const;
  bool is_large() const;
  /// If the formula is large: once the search has taken so many more steps for each clause.
  void schedule_early_elimination(Steps searched, Steps per_clause);
  void schedule_probing();
  void schedule_elimination();

  /// Each leaves the database clean.
  void run_substitute();
  void run_congruence();
  /// A `generous` run has a budget that grows with the circuit, and is never delayed.
  void run_circuit(bool generous);
  void run_backbone();
  void run_vivify(Tiers tiers);
  void run_sweep();
  void run_transitive();
  void run_factor(double effort);
  /// False if another round would find nothing, or has no budget.
  bool run_eliminate(Budget& budget);

  Database& db_;
  const Settings& settings_;
  Timer probing_;
  Timer elimination_;
  /// In the search's steps.
  Steps early_elimination_ = UINT64_MAX;
  Steps last_probing_ = 0;
  Steps last_elimination_ = 0;
  /// The search's steps since the last round of the present kind.
  Steps since_ = 0;
  /// The clauses that eliminating one variable may add.
  uint32_t growth_ = 0;
  uint32_t sweep_passes_ = 0;
  uint32_t transitive_cursor_ = 0;
  /// How many gates were found last time.
  std::optional<size_t> gates_;
  Delay congruence_delay_;
  Delay circuit_delay_;
  Delay sweep_delay_;
  Delay irredundant_delay_;
};

}  // namespace posse::cdcl
