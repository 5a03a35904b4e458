// Satz (Li and Anbulagan): DPLL that branches by unit propagation look-ahead.
//
// At a node it fixes the pure literals, and propagates both literals of each candidate variable. A
// literal that fails fixes its opposite. The candidates are PROP41, or PROP31, or all variables of
// the open clauses: the first of these sets of which T = 10 members do not fail. Of those, the one
// with the greatest H(x) = 1024 w(x) w(-x) + w(x) + w(-x) is made true, and then false.
//
// w(x) counts the clauses that x shortens. Only when all variables are tested, which is where
// binary clauses are few, does it weigh each by the clauses that it could then resolve with.
#pragma once

#include "dpll/path_brancher.hpp"
#include "dpll/tree_search.hpp"
#include "searches/tree/node_clauses.hpp"

namespace posse {

class SatzBrancher final : public PathBrancher {
 public:
  SatzBrancher(const Formula& formula, Meter& meter, PathProof& proof);

  Assignment model() const override;
  /// Of the node last examined. They are not on the trail.
  std::span<const Lit> pure_literals() const { return clauses_.pure_literals(); }

 private:
  /// The sets of candidates, in the order in which they are tried.
  enum class Candidates { Prop41, Prop31, All };
  struct Tested {
    Var var;
    double score;
  };

  Choice examine(size_t depth, size_t kept) override;
  bool is_among(Candidates candidates, Var var) const;
  /// Fills `tested_` with the candidates that do not fail. False if the node has no model.
  bool test(Candidates candidates);
  /// w(lit), or nothing if `lit` fails.
  std::optional<double> look_ahead(Lit lit, Candidates candidates);
  /// The two forms of w, for the literal that has just been propagated.
  double count_shortened() const;
  double weigh_shortened() const;

  PathProof& proof_;
  NodeClauses clauses_;
  std::vector<Tested> tested_;
};

/// The options that `satz` and `walksatz` share.
OptionTable satz_options(int64_t depth);
/// The formula that those options have Satz search.
Formula satz_formula(Context& context);
TreeSearch::BrancherFactory satz_brancher(Meter& meter);

}  // namespace posse
