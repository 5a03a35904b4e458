// GenSAT (Gent and Walsh): hill-climbing on the number of satisfied clauses, put together from a
// start, a climb and a pick. GSAT, HSAT and the rest are rows of a table. Also here are the tabu
// list of TWSAT and the random walk (Mazure et al.), and clause weights (Selman and Kautz).
#pragma once

#include "engine/kind.hpp"
#include "searches/local/walker.hpp"

namespace posse {

/// `gensat` and its named variants.
std::vector<EngineKind> gensat_kinds();

/// A walker with the options of one of those kinds.
std::unique_ptr<Walker> make_gensat_walker(const Formula& formula, const Options& options,
                                           uint64_t seed);

}  // namespace posse
