// The techniques that Simplifier schedules. The source of each opens with its idea.
#pragma once

#include "cdcl/simplify/gates.hpp"
#include "cdcl/state/pacing.hpp"
#include "cdcl/state/tiers.hpp"

namespace posse::cdcl {

void find_backbone(Database& db, const Budget& budget);

/// Returns the number of new equivalences and units. Beyond a linear set-up it takes `base` steps,
/// `per_candidate` more for each node that random patterns cannot tell from another, and some more
/// for each merge.
uint64_t sweep_circuit(Database& db, Gates gates, Steps base, Steps per_candidate, uint64_t seed);

/// Returns the number of new equivalences and units. Beyond one look at each gate it takes
/// `steps`, and some more for each that it finds.
uint64_t close_under_congruence(Database& db, Gates gates, Steps steps);

/// Tries the variables that are due, the cheapest first, and lets each add `growth` clauses.
/// False if it has stopped because the clauses and their lists have grown by `most_swelling`.
/// `collect_all` must follow.
bool eliminate_variables(Database& db, uint32_t growth, bool with_definitions, Budget& budget,
                         std::optional<double> most_swelling);

/// Adds variables that each save more than `bound` clauses, so that an elimination that may add so
/// many does not take them away again. Each saving extends the budget.
void factor(Database& db, Budget budget, uint32_t bound);

/// Also drops repeated clauses. Returns whether a variable was replaced. It takes linear time, and
/// so needs no budget. It replaces none unless it can replace `fewest`.
bool substitute(Database& db, Var fewest);

/// It uses the watch lists for its own entries, so `collect_all` must follow before propagation.
void subsume(Database& db, Tiers tiers, const Budget& budget);

struct SweepResult {
  uint64_t visited = 0;
  /// Units and equivalences. The latter are added as binary clauses.
  uint64_t found = 0;
  /// Whether every variable has now had its turn.
  bool finished_pass = false;
};

/// Windows grow with the number of finished `passes`.
SweepResult sweep(Database& db, uint32_t passes, const Budget& budget);

/// Goes round the literals from `cursor` on, and leaves that where the budget ended.
void reduce_transitively(Database& db, uint32_t& cursor, const Budget& budget);

/// Divides the budget among the three tiers and the irredundant clauses, which `delay` can skip.
/// It ends at the root, and leaves garbage.
void vivify(Database& db, Tiers tiers, const Budget& budget, Delay& delay);

}  // namespace posse::cdcl
