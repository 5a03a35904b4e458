// DRAT for clauses that break symmetries.
//
// They do not follow from the input, and other engines go on using the input's variables. So they
// are proved of copies. To have a literal imply another that a symmetry maps to it, each variable
// that the symmetry moves gets a new copy: the value of its image if that literal is true, and its
// own value if not. Either way the formula holds of the copies, so its clauses are derived anew.
#pragma once

#include "cdcl/callbacks.hpp"
#include "cnf/occurrences.hpp"
#include "searches/structure/automorphisms.hpp"
#include "searches/structure/derivation.hpp"

namespace posse {

/// Takes all literals in the input's numbers, and logs them as their latest copies. So it is also
/// the tracer for a search of the formula with the added clauses.
class SymmetryProof final : public cdcl::Tracer {
 public:
  SymmetryProof(ProofLog& log, Var variables, Meter& meter);

  /// Goes on with `open`, which is what unit propagation of `fixed` leaves of the clauses so far.
  void restate(std::span<const Lit> fixed, const Formula& open);
  /// Adds that `follower` implies `leader`. `symmetry` is one of the open formula, and maps the
  /// leader to the follower. The leader stays the same until the next `restate`.
  void lead(Lit leader, Lit follower, const Symmetry& symmetry);

  void add(Clause clause, const ClauseList& antecedents) override;
  void remove(Clause clause) override;
  Var new_variable() override;

 private:
  Lit copy_of(Lit lit) const;
  /// Valid until the next call.
  Clause copy_of(Clause clause);
  /// The clauses of the open formula with a variable that `symmetry` moves.
  std::vector<uint32_t> touched_by(const Symmetry& symmetry) const;

  ProofLog& log_;
  Derivation derivation_;
  std::vector<Var> copies_;
  Formula open_;
  Occurrences occurrences_;
  ClauseList cuts_;  // what `lead` has added since `restate`
  std::vector<Lit> literals_;
};

}  // namespace posse
