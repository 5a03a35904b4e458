// The one way out for derived clauses: to the user's tracer, and to the audit.
//
// Binary clauses, units and the clauses of removed variables are never deleted from the proof.
// Imports are mapped through the first, and the last may be restored.
#pragma once

#include <memory>
#include <optional>
#include <unordered_map>

#include "cdcl/callbacks.hpp"
#include "cdcl/state/audit.hpp"
#include "cdcl/state/names.hpp"

namespace posse::cdcl {

/// Takes clauses in inner numbers.
class Proof {
 public:
  Proof(const Names& names, Tracer* tracer, bool checking)
      : names_(names), tracer_(tracer), audit_(checking ? std::make_unique<Audit>() : nullptr) {}

  bool is_on() const { return tracer_ != nullptr || audit_; }
  bool wants_antecedents() const {
    return audit_ || (tracer_ != nullptr && tracer_->wants_antecedents());
  }
  bool wants_hints() const { return tracer_ != nullptr && tracer_->wants_hints(); }
  Audit* audit() const { return audit_.get(); }

  /// Notes the next antecedent of the clause that is added next.
  void because(Clause antecedent);
  /// Gives the tracer what it wants of `chain`: all antecedents of `derived`, which is added next.
  /// They must not rest on units.
  void because(Clause derived, const ClauseList& chain);
  /// What `note_antecedents` gives to Tracer::hint, and its room to work.
  struct Hints {
    std::vector<uint64_t> hashes;
    std::vector<Lit> met;
    std::vector<uint64_t> reasons;    // their hashes, by place on the trail
    std::vector<uint64_t> positions;  // a bit for each place, all 0 between walks
  };
  Hints& hints() { return hints_; }
  /// The tracer's number for each inner variable. It is kept until `note_renumbering`.
  std::span<const Var> tracer_numbers(Var variables);
  void note_renumbering() { tracer_numbers_.clear(); }

  /// The tracer's number for the added variable `id`, or 0 if there is no tracer.
  Var tracer_number(Var id) const { return tracer_ != nullptr ? added_.at(id) : 0; }
  /// For an added variable that the proof has defined already.
  void set_tracer_number(Var id, Var number) { added_[id] = number; }

  /// Before a variable is added. False if the tracer has no number left for it.
  bool reserve_variable();

  /// `clause` follows by unit propagation.
  void add(Clause clause) {
    if (is_on()) trace(clause, false);
  }
  void add(std::initializer_list<Lit> clause) { add(Clause(clause)); }
  /// `clause` is RAT on its first literal, whose variable the solver has added.
  void define(Clause clause) {
    if (is_on()) trace(clause, true);
  }
  void remove(Clause clause) {
    if (is_on() && clause.size() > 2) trace_removal(clause);
  }

 private:
  void trace(Clause clause, bool defining);
  void trace_removal(Clause clause);
  void load_ids(Clause clause);
  /// From ids to the tracer's numbers, in place.
  void rename_for_tracer(std::vector<Lit>& literals);

  const Names& names_;
  Tracer* tracer_;
  std::unique_ptr<Audit> audit_;
  std::unordered_map<Var, Var> added_;  // from id to the tracer's number
  std::optional<Var> reserved_;
  std::vector<Lit> literals_;
  ClauseList antecedents_;
  Hints hints_;
  std::vector<Var> tracer_numbers_;
};

}  // namespace posse::cdcl
