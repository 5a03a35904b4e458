// DRAT for the cuts.
//
// They do not follow from the formula, and other engines go on using its variables. So they are
// proved of copies. To have a follower imply its leader, each variable that their symmetry moves
// gets a new copy: the value of its image if the follower is true, and its own value if not. Either
// way the remainder holds of the copies, so its clauses are derived anew. A literal that is merely
// chosen gets a copy that is true by definition.
//
// Invariant: each needed live clause is in the proof, on the latest copies, with no other literals
// than its open ones and some whose negations are units of the proof.
#pragma once

#include "cdcl/callbacks.hpp"
#include "searches/structure/derivation.hpp"
#include "searches/structure/symmetry/needs.hpp"

namespace posse::symmetry {

/// Takes all literals in the formula's numbers, and logs them as their latest copies. So it is also
/// the tracer for a search of the formula with the cuts.
class CutProof final : public cdcl::Tracer {
 public:
  /// Without a log it only counts.
  CutProof(ProofLog* log, Var variables, Meter& meter);

  /// Follows `rest` up to the time `end`, through the first `cuts` of those that it has had. False
  /// if it stops because that takes more than `most_lemmas`.
  bool derive(const Remainder& rest, std::span<const Cut> cuts, Time end, const Needs& needs,
              uint64_t most_lemmas = UINT64_MAX);
  /// By variable: its latest copy, which may be itself.
  const std::vector<Var>& copies() const { return copies_; }

  void add(Clause clause, const ClauseList& antecedents) override;
  void remove(Clause clause) override;
  Var new_variable() override;

 private:
  class Replay;

  Lit copy_of(Lit lit) const;
  /// Valid until the next call.
  Clause copy_of(Clause clause);

  ProofLog* log_;
  Derivation derivation_;
  std::vector<Var> copies_;
  std::vector<Lit> literals_;
};

}  // namespace posse::symmetry
