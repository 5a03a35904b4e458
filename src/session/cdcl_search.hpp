// The CDCL core (cdcl/solver.hpp) as a member of the exchange. It shares its short clauses and its
// best trail, and takes the other engines' clauses in the middle of its search, as clauses that it
// may drop again.
#pragma once

#include "cdcl/callbacks.hpp"
#include "engine/kind.hpp"

namespace posse {

/// Searches `context.formula` with `additions`, which need only preserve satisfiability. If there
/// are any, what is learned no longer follows from the input, so the context must be closed.
/// Under a proof they need a `tracer` that has justified them. Then nothing is imported either,
/// nor if the formula is relaxed.
std::unique_ptr<Engine> make_cdcl(Context& context, const ClauseList& additions,
                                  cdcl::Tracer* tracer = nullptr);

/// The options that make_cdcl reads.
OptionTable cdcl_options();

/// Abilities::diversify for those options. CDCL hardly uses its seed at first, so all but the first
/// engine of a list begin from random phases.
void scatter_later_engines(Options& options, const PlaceInList& place);

}  // namespace posse
