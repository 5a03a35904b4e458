// DRAT for more pigeons than holes, where each pigeon may use only some of the holes.
//
// Cook's step (SIGACT News 1976) takes away one pigeon and one hole: whoever sat in that hole moves
// to where that pigeon sat. New variables say who sits where afterwards, and the smaller problem's
// clauses follow from the larger one's. In the end some pigeon has no hole left.
//
// A step joins each pigeon of the hole to each hole of the pigeon, like a pivot in Gaussian
// elimination. So the pivot is chosen as for sparse matrices, by the least product of those two
// numbers. Where all may sit anywhere, n holes take about n^3 / 3 variables and n^4 / 4 clauses.
#pragma once

#include "searches/structure/derivation.hpp"

namespace posse {

/// A place where a pigeon may sit, and the literal which says that it does.
struct Perch {
  uint32_t hole;
  Lit taken;
};

/// Unit propagation must refute that a pigeon takes none of its perches, and must lead from a taken
/// perch to all others of that hole being free. A pigeon may have several perches in one hole.
struct Pigeonhole {
  std::vector<std::vector<Perch>> pigeons;
  uint32_t holes = 0;
};

/// Afterwards the empty clause follows by unit propagation. False if it gave up, because the
/// derivation had more than `most_lemmas`.
bool refute_pigeonhole(const Pigeonhole& problem, Derivation& derivation, uint64_t most_lemmas);

}  // namespace posse
