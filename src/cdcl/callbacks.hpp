// What the solver tells its user while it works. Clauses are in the user's variable numbers.
#pragma once

#include "base/ticks.hpp"
#include "cnf/clause_list.hpp"

namespace posse::cdcl {

class Callbacks {
 public:
  virtual ~Callbacks() = default;

  /// Called about every 20 microseconds with the work done since, from the middle of any step. It
  /// may pause the caller's fiber. It may also throw, after which the solver can only be destroyed.
  virtual void spend(Ticks ticks) = 0;
  /// Asked after `spend`. If so, `solve` cuts any simplification short and returns soon.
  virtual bool is_in_a_hurry() const { return false; }
  /// The longest clause that `learned` wants now.
  virtual size_t longest_wanted() const { return 0; }
  /// A derived clause that follows from the added and imported ones, whatever is assumed.
  virtual void learned(Clause /*clause*/, uint32_t /*glue*/) {}
};

/// Receives a clausal proof. A clause is identified by its literals, binary clauses and units too.
class Tracer {
 public:
  virtual ~Tracer() = default;

  /// `clause` follows by unit propagation from the clauses so far, or is RAT on its first literal,
  /// which then comes from `new_variable`. If there are `antecedents`, they and the units suffice,
  /// in the order given.
  virtual void add(Clause clause, const ClauseList& antecedents) = 0;
  /// Only ever a clause that came through `add`.
  virtual void remove(Clause clause) = 0;
  /// A variable that neither the user nor any other part of the proof uses.
  virtual Var new_variable() = 0;
  /// Finding antecedents takes time, so they are only given on request.
  virtual bool wants_antecedents() const { return false; }
  /// The cheaper way to get them, before their `add`: each clause as its `hash_of`. The derived
  /// clause comes first. Its antecedents follow, with the units among them.
  virtual void hint(std::span<const uint64_t> /*hashes*/) {}
  virtual bool wants_hints() const { return false; }
};

}  // namespace posse::cdcl
