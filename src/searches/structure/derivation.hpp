// Steps of a proof that defines variables.
//
// An argument by unit propagation stays valid when some of its literals turn out to be equal or
// opposite, as long as repeated literals and tautologies are dropped. That is done here, so callers
// reason as if all their literals were distinct.
#pragma once

#include <optional>

#include "cnf/clause_list.hpp"
#include "engine/meter.hpp"
#include "proof/log.hpp"

namespace posse {

class Derivation {
 public:
  /// Without a log it is a rehearsal, which only counts.
  Derivation(ProofLog* log, Var input_variables, Meter& meter)
      : log_(log), input_variables_(input_variables), meter_(meter) {}

  /// `clause` follows by unit propagation.
  void add(Clause clause);
  void add(std::initializer_list<Lit> clause) { add(Clause(clause)); }
  /// The same, if it does so once `split` is known to be true, and is refuted when that is false.
  void add_by_cases(Clause clause, Lit split);
  /// The same as `add`, for a clause that is needed only until `sweep`.
  void add_for_now(Clause clause);
  /// Deletes a clause that was added here.
  void remove(Clause clause);
  void remove(std::initializer_list<Lit> clause) { remove(Clause(clause)); }
  /// Leaves that to the next `sweep`.
  void retire(Clause clause) { retired_.add(clause); }
  void sweep();

  // New variables. Their definitions last until `sweep`.

  /// `either` or else both of the others.
  Lit define_or_and(std::optional<Lit> either, Lit first, Lit second);
  Lit define_and(Lit first, Lit second) { return define_or_and(std::nullopt, first, second); }
  Lit define_or(Lit first, Lit second) { return ~define_and(~first, ~second); }
  Lit define_choice(Lit condition, Lit if_true, Lit if_false);
  /// This one lasts.
  Var define_constant(bool value);

  /// The clauses added so far.
  uint64_t lemmas() const { return lemmas_; }
  Meter& meter() { return meter_; }

 private:
  Lit new_variable();
  /// The clause is blocked on its first literal, whose variable is new.
  void define(std::initializer_list<Lit> clause) { add_for_now(Clause(clause)); }
  /// Copies `clause` to `tidy_` without repetitions, keeping its first literal first. False for a
  /// tautology.
  bool tidy(Clause clause);

  ProofLog* log_;
  Var input_variables_;
  Meter& meter_;
  uint64_t lemmas_ = 0;
  ClauseList retired_;
  std::vector<Lit> tidy_;
  std::vector<Lit> one_case_;
};

}  // namespace posse
