// The solver's callbacks and tracer in a test. It knows the clauses that the solver was given, and
// judges all that the solver says: by the proof if there is one, and else by the oracle.
#pragma once

#include <stdexcept>
#include <unordered_map>

#include "case.hpp"
#include "cdcl/solver.hpp"
#include "check/clause_store.hpp"
#include "oracle.hpp"

namespace posse::cdcl::tester {

/// The solver has done something wrong.
struct Fault : std::logic_error {
  using std::logic_error::logic_error;
};

/// What a callback throws when it is told to.
struct Interruption {};

class Referee : public Callbacks, public Tracer {
 public:
  /// The user's variables are those below `variables`.
  Referee(Var variables, Tracing tracing);

  void note_added(Clause clause);
  /// Whether the clause is known to be implied. If so, it is put into the proof.
  bool admit_import(Clause clause);
  void want_exports(size_t longest) { longest_ = longest; }
  void interrupt_at(uint64_t payment) { payments_left_ = payment; }

  /// These throw a Fault.
  void check_model(const Assignment& values, std::span<const Lit> assumptions) const;
  void check_failed(std::span<const Lit> failed, std::span<const Lit> assumptions);
  void check_best(const Assignment& values);
  /// `values` are for the variables that a model of the simplified clauses leaves free.
  void check_simplified(const Simplified& simplified, Assignment values);

  void spend(Ticks ticks) override;
  size_t longest_wanted() const override { return longest_; }
  void learned(Clause clause, uint32_t glue) override;

  void add(Clause clause, const ClauseList& antecedents) override;
  void remove(Clause clause) override;
  Var new_variable() override;
  bool wants_antecedents() const override { return tracing_ == Tracing::Antecedents; }

  uint64_t exports() const { return exports_; }
  /// Claims that went unchecked, since there was no proof and the oracle gave up.
  uint64_t undecided() const { return undecided_; }

 private:
  void put_in_proof(Clause clause);
  /// The variables must differ, and be below `end`.
  static void check_form(Clause clause, Var end);
  void check_implied(Clause clause, const char* what);

  Var user_variables_;
  Var variables_;
  Tracing tracing_;
  ClauseList added_;
  Oracle oracle_;
  ClauseStore proof_;
  /// By hash, the copies that the solver has in the proof.
  std::unordered_map<uint64_t, uint32_t> copies_;

  size_t longest_ = 0;
  uint64_t payments_left_ = 0;
  Ticks ticks_ = 0;
  uint64_t exports_ = 0;
  uint64_t undecided_ = 0;
};

}  // namespace posse::cdcl::tester
