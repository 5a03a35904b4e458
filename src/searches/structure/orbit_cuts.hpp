// Symmetry breaking with a proof of polynomial size.
//
// The literals that symmetries map to each other are an orbit. If a model makes any of them true,
// some model makes a chosen one true, the *leader*. So all others may be made to imply it. If a
// whole clause lies in the orbit, the leader is simply true. The symmetries of what is left are
// then sought anew, and broken in the same way.
//
// Each implication costs the proof one symmetry, applied once. Lex-leader clauses have no such
// bound: to meet those of one symmetry may spoil those of another, over and over.
#pragma once

#include "searches/structure/symmetry_proof.hpp"

namespace posse {

struct OrbitCuts {
  /// With these the formula stays satisfiable, if it was.
  ClauseList clauses;
  /// How many symmetries were applied.
  uint64_t symmetries = 0;
};

/// Afterwards `proof` holds the formula and the cuts, as far as unit propagation leaves them open.
/// It spends at most `budget` on one search for symmetries, and stops after twice that in all.
OrbitCuts cut_orbits(const Formula& formula, SymmetryProof& proof, Meter& meter, Ticks budget);

}  // namespace posse
