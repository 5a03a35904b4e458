// The engine `lookahead`: a tree search with the look-ahead of dpll/lookahead.hpp.
#include "dpll/lookahead.hpp"
#include "dpll/tree_search.hpp"
#include "searches/tree/kinds.hpp"

namespace posse {
namespace {

std::unique_ptr<Engine> make_lookahead(Context& context) {
  const auto make = [&](const Formula& formula, PathProof& proof) {
    return make_lookahead_brancher(formula, context.options, context.meter, proof);
  };
  return std::make_unique<TreeSearch>(context, context.formula, 0, make);
}

}  // namespace

EngineKind lookahead_kind() {
  return {"lookahead",    "look-ahead search with 256 probes at once",
          Family::Tree,   lookahead_options(),
          make_lookahead, {.complete = always, .footprint = takes<kLookaheadFootprint>}};
}

}  // namespace posse
