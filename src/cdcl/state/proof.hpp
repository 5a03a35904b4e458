// The one way out for derived clauses: to the user's tracer, and to the audit.
//
// Binary clauses, units and the clauses of removed variables are never deleted from the proof.
// Imports are mapped through the first, and the last may be restored.
#pragma once

#include <array>
#include <memory>
#include <unordered_map>

#include "cdcl/host.hpp"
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
  /// The same as a hint. A clause's tag is the sum of those of its literals.
  void hint(uint32_t tag) { hints_.push_back(tag); }
  uint32_t tag_of(Lit lit) {
    if (lit.var() >= tags_.size() || tags_[lit.var()].id != names_.id_of_inner(lit).var())
      compute_tags(lit.var());
    return tags_[lit.var()].by_sign[lit.positive() ? 1 : 0];
  }
  /// Room for the walk that finds hints.
  struct Walk {
    std::vector<uint64_t> stack;
    std::vector<Lit> met;
  };
  Walk& walk() { return walk_; }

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
  /// Those of an inner variable, for as long as it stands for `id`.
  struct Tags {
    Var id = kNoVar;
    std::array<uint32_t, 2> by_sign{};
  };

  void compute_tags(Var inner);
  void trace(Clause clause, bool defining);
  void trace_removal(Clause clause);
  void load_ids(Clause clause);
  /// From ids to the tracer's numbers, in place.
  void rename_for_tracer(std::vector<Lit>& literals);

  const Names& names_;
  Tracer* tracer_;
  std::unique_ptr<Audit> audit_;
  std::unordered_map<Var, Var> added_;  // from id to the tracer's number
  std::vector<Lit> literals_;
  ClauseList antecedents_;
  std::vector<Tags> tags_;
  std::vector<uint32_t> hints_;
  Walk walk_;
};

}  // namespace posse::cdcl
