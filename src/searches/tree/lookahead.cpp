#include "searches/tree/lookahead.hpp"

#include "dpll/lookahead.hpp"
#include "dpll/tree_search.hpp"

namespace posse {
namespace {

class Lookahead final : public TreeSearch {
 public:
  explicit Lookahead(Context& context) : TreeSearch(context, context.formula, 0) {}

 private:
  std::unique_ptr<Brancher> make_brancher(const Formula& formula) override {
    return make_lookahead_brancher(formula, context_.options, context_.meter, proof_);
  }
};

}  // namespace

EngineKind lookahead_kind() {
  return {
      "lookahead",
      "look-ahead search with 256 probes at once",
      Family::Tree,
      lookahead_options(),
      make_engine<Lookahead>,
      {.complete = always, .footprint = takes<Footprint{.per_literal = 55, .per_variable = 220}>}};
}

}  // namespace posse
