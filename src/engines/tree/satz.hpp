// Satz (Li and Anbulagan): DPLL that branches by unit propagation look-ahead.
//
// At a node it propagates both literals of each candidate variable. A literal that fails fixes its
// opposite. Otherwise w(x) weighs the clauses that x shortens, and the variable with the greatest
// H(x) = 1024 w(x) w(-x) + w(x) + w(-x) is chosen. The candidates are PROP41, or PROP31, or all
// free variables: the first of these sets with T = 10 members.
#pragma once

#include "dpll/path_brancher.hpp"
#include "dpll/path_proof.hpp"
#include "engine/kind.hpp"

namespace posse {

class SatzBrancher final : public PathBrancher {
 public:
  SatzBrancher(const Formula& formula, Meter& meter, PathProof& proof);

 private:
  struct Presence {
    uint32_t binaries = 0;
    float weight = 0;  // a clause counts a fifth of one that is a literal shorter
  };

  Choice examine(size_t depth, size_t kept) override;
  void weigh_literals();
  void select_candidates();
  /// Nothing if failed literals have fixed the best candidate.
  std::optional<Choice> examine_candidates();
  /// w(lit), or nothing if `lit` fails.
  std::optional<double> look_ahead(Lit lit);

  PathProof& proof_;
  ClauseList residual_;
  LitMap<Presence> presence_;
  std::vector<Var> candidates_;
};

/// The options that `satz` and `walksatz` share.
OptionTable satz_options(int64_t depth);
/// The formula that those options have Satz search.
Formula satz_formula(Context& context);

EngineKind satz_kind();

}  // namespace posse
