// A look-ahead search in the manner of march (Heule et al.), with all probes of a node made at
// once in Lanes.
//
// At a node it weighs the literals, preselects the variables with the greatest product of
// weights, and probes them. Failed literals and necessary assignments are fixed. The most
// constraining literals get a double look-ahead: a second round of probes under each, whose
// failures are learned as binary clauses for the subtree. It branches on the variable whose two
// sides shorten the most weight. Among wide clauses it leaves the last levels to a BulkSearch.
#pragma once

#include "base/options.hpp"
#include "dpll/brancher.hpp"
#include "dpll/path_proof.hpp"
#include "engine/meter.hpp"

namespace posse {

OptionTable lookahead_options();

/// `options` has those of lookahead_options.
std::unique_ptr<Brancher> make_lookahead_brancher(const Formula& formula, const Options& options,
                                                  Meter& meter, PathProof& proof);

}  // namespace posse
