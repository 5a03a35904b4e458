// Depth-first search with Gaussian elimination at every node, for a small dense system of parities
// over variables that the clauses define, as in algebraic cryptanalysis.
//
// It decides the variables with the most occurrences first, which are the inputs of those
// definitions. When y = a ∧ b and a is true, y equals b, and the search replaces y by b in every
// row. The rows thus turn linear in the inputs long before all of those are decided (Trimoska,
// Ionica and Dequen, CP 2020).
#pragma once

#include <array>

#include "dpll/propagator.hpp"
#include "searches/structure/allowance.hpp"
#include "searches/structure/dense_rows.hpp"

namespace posse {

class GaussSearch {
 public:
  /// Whether a node is cheap enough.
  static bool suits(std::span<const Parity> parities, Allowance& allowance);

  GaussSearch(const Formula& clauses, std::span<const Parity> parities, Meter& meter);

  /// Searches on for about `ticks`.
  Outcome run(Ticks ticks);
  /// After Outcome::Model.
  Assignment model() const { return propagator_.values(); }
  /// What the rest of the tree would take at the recent rate. Early conflicts near the root say
  /// little, so the first part of the work is left out.
  double ticks_left() const;

 private:
  struct Decision {
    Lit lit;
    size_t trail_size;
    /// Whether its other side is still to come.
    bool open;
    /// Before it.
    DenseRows rows;
  };

  struct Mark {
    Ticks spent = 0;
    /// The refuted share of the tree.
    double cover = 0;
  };

  /// Makes `lit` true, and draws all consequences. False on a conflict.
  bool enter(Lit lit);
  bool assign(Lit lit);
  /// Brings the rows up to date with the trail from `done` on.
  bool settle(size_t done);
  void note_equivalence(Clause shortened);
  /// False if the tree is refuted.
  bool backtrack();

  Meter& meter_;
  Propagator propagator_;
  DenseRows rows_;
  /// In the order of decision, and each variable's place in it.
  std::vector<Var> order_;
  std::vector<uint32_t> place_;
  std::vector<Decision> path_;
  /// Pairs of equal literals that the rows have yet to take. The first replaces the second.
  std::vector<std::array<Lit, 2>> equal_;
  std::vector<Lit> units_;
  bool consistent_;
  Mark now_;
  /// Each has at least twice the work of the one before.
  Mark older_;
  Mark newer_;
};

}  // namespace posse
