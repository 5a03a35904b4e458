// The formula as the solver holds it, and the operations that keep its parts in step.
//
// Invariants:
// - The irredundant clauses, the binary ones and the root's units are equivalent to the user's
//   clauses, once removed and added variables are quantified away. Nothing in the solver removes a
//   model, so imports, assumptions and added clauses are sound at any time.
// - Every clause follows from those, and is in the proof.
// - Binary clauses count as irredundant, and only simplification removes them.
#pragma once

#include <cassert>

#include "cdcl/state/import_usage.hpp"
#include "cdcl/state/proof.hpp"
#include "cdcl/state/removed.hpp"
#include "cdcl/state/watches.hpp"
#include "cdcl/statistics.hpp"

namespace posse::cdcl {

struct VariableFlags {
  /// Eliminated or substituted.
  bool removed : 1 = false;
  /// The user has assumed it, so it is never removed.
  bool frozen : 1 = false;
  /// Set when the variable is due for the technique named, which clears it.
  bool eliminate : 1 = true;
  bool subsume : 1 = true;
  bool factor : 1 = true;
  bool sweep : 1 = true;
  bool backbone : 1 = true;
};

/// How a long clause is kept.
struct Keeping {
  bool redundant = false;
  uint32_t glue = 0;
};

class Database {
 public:
  Database(Callbacks& callbacks, Tracer* tracer, bool checking)
      : clock(callbacks), proof(names, tracer, checking), callbacks_(callbacks) {}

  Var variables() const { return static_cast<Var>(flags.size()); }
  /// Variables that are neither fixed nor removed.
  Var active() const { return static_cast<Var>(statistics.remaining_variables); }
  bool is_active(Var var) const {
    return !flags[var].removed && trail.root_value(Lit(var, true)) == kOpen;
  }
  bool is_fully_assigned() const { return trail.size + removed_variables == variables(); }
  /// At the root, with no fixed variable in any clause.
  bool is_clean() const { return trail.level() == 0 && cleaned_units == trail.size; }
  /// Gives the variable `id` an inner number.
  Var activate(Var id);
  /// The variable's clauses must be in `removed`. `image` replaces its positive literal, if any.
  void remove_variable(Var var, Lit image = kNoLit);

  /// The empty clause follows by unit propagation.
  void refute();
  /// Logs, shares and assigns a unit that follows by unit propagation. The literal may have a
  /// value already, but only at the root.
  void derive_unit(Lit lit);
  /// Assigns a unit that is in the proof.
  void fix(Lit lit);
  /// Assigns `lit`, whose `reason` is otherwise false, at the highest level of that.
  void imply(Lit lit, Reason reason);

  /// These add a clause that is in the proof.
  void add_binary(Lit first, Lit second);
  /// It is not watched yet.
  Ref store(Clause clause, Keeping keeping, bool logged);
  void watch(Ref ref);
  void unwatch(Ref ref);
  /// Marks a clause as garbage. The proof loses it when garbage is collected.
  void discard(StoredClause& clause);
  void make_irredundant(StoredClause& clause);
  /// Replaces an unwatched clause by `shorter`, which follows by unit propagation, has no root
  /// value, and does not lie in the arena. Returns whether it is still a long clause at `ref`.
  bool rewrite(Ref ref, Clause shorter);
  /// Offers a derived clause to the user, unless it holds an added variable.
  void share(Clause clause, uint32_t glue);

  /// Propagates the trail, as if the clause `ignored` were not there. False on a conflict.
  bool propagate(Ref ignored = kNoRef);
  /// At the root. False if the formula is refuted.
  bool propagate_root();
  /// After `propagate` has failed: the false clause, and where it is unless it is binary.
  Clause conflict() const {
    return conflict_ref == kNoRef ? Clause(binary_conflict) : arena[conflict_ref].literals();
  }
  /// If the proof wants them, gives it the reasons that lead from the negation of `derived` to
  /// `conflict`, and that clause last. Both must be false on the trail, but for literals that they
  /// have in common.
  void note_antecedents(Clause conflict, Clause derived);
  /// Calls `visit` with each false literal in the reason of the variable of `lit`.
  template <class Visit>
  void for_each_reason_literal(Lit lit, const Visit& visit) {
    const Reason reason = trail.of(lit).reason;
    assert(!reason.is_none());
    assert(trail[lit] != kOpen && trail.level_of(lit) > 0);
    assert(reason.is_binary() || !arena[reason.ref()].garbage);
    if (reason.is_binary()) return visit(reason.other());
    clock.count(1);
    for (const Lit other : arena[reason.ref()]) {
      assert(trail[other] == (other.var() == lit.var() ? kTrue : kFalse));
      assert(trail.of(other).position <= trail.of(lit).position);
      if (other.var() != lit.var()) visit(other);
    }
  }
  /// Calls `visit(first, second)` once for each binary clause.
  template <class Visit>
  void for_each_binary(const Visit& visit) {
    for (uint32_t index = 0; index < 2 * variables(); ++index) {
      const Lit lit = Lit::from_index(index);
      for (const Lit other : watches.binaries(lit)) {
        if (lit < other) visit(lit, other);
      }
      clock.spend(1 + watches.binaries(lit).size() / 4);
    }
  }
  /// Calls `visit(ref, clause)` for each irredundant long clause.
  template <class Visit>
  void for_each_irredundant(const Visit& visit) {
    arena.for_each([&](Ref ref, StoredClause& clause) {
      clock.spend(clause.redundant ? 1 : 1 + clause.size / 5);
      if (!clause.redundant) visit(ref, clause);
    });
  }

  /// Makes the variables due for the techniques that a new or a lost irredundant clause can help.
  void note_added(Clause clause);
  void note_lost(Clause clause);

  Clock clock;
  Statistics statistics;
  Names names;
  Proof proof;
  Arena arena;
  Watches watches;
  Trail trail;
  RemovedClauses removed;
  std::vector<VariableFlags> flags;
  UnusedBinaries unused_binaries;

  bool refuted = false;
  /// Those that still have an inner number.
  Var removed_variables = 0;
  uint64_t binary_clauses = 0;
  uint64_t irredundant_clauses = 0;
  uint64_t redundant_clauses = 0;
  /// No redundant clause lies before this one, so a reduction leaves the rest alone.
  Ref first_redundant = 0;
  /// The length of the root's trail when the clauses were last rid of its literals.
  uint32_t cleaned_units = 0;
  Ref conflict_ref = kNoRef;
  std::array<Lit, 2> binary_conflict;

 private:
  /// The slow part of assigning, for a literal whose level may be 0 or not the current one.
  uint32_t implied_level(Lit lit, Reason reason);
  void note_unit(Lit lit);

  Callbacks& callbacks_;
  std::vector<Lit> shared_;
  /// For `propagate`.
  std::vector<Watch> visits_;
};

}  // namespace posse::cdcl
